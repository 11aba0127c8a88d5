EXTRA_DIST += run .clang-format .clang-tidy .shellcheckrc ruff.toml scripts
EXTRA_DIST += run .clang-format .clang-tidy .shellcheckrc ruff.toml \
	scripts/common.sh \
	scripts/demo/config.json.in \
	scripts/demo/demo.sh \
	scripts/demo/tour.sh \
	scripts/enter-root.sh \
	scripts/flavours.sh \
	scripts/packages.sh \
	scripts/roots.sh \
	scripts/sources.sh \
	scripts/suites/cross.sh \
	scripts/suites/homeassistant.sh \
	scripts/suites/trixie.sh \
	scripts/targets/build.sh \
	scripts/targets/demo.sh \
	scripts/targets/distcheck.sh \
	scripts/targets/format.sh \
	scripts/targets/lint.sh \
	scripts/targets/test.sh

# The compiler's arguments, one a line, for a clang-tidy that runs at the top of the source tree.
tidy-flags: Makefile config.h
	printf '%s\n' '-I$(abs_builddir)' -I. $(DEFS) $(AM_CPPFLAGS) -std=c11 $(WARNINGS) \
		-fno-caret-diagnostics >$@
