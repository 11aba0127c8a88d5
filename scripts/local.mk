EXTRA_DIST += run .clang-format .clang-tidy .shellcheckrc ruff.toml scripts

# The compiler's arguments, one a line, for a clang-tidy that runs at the top of the source tree.
tidy-flags: Makefile config.h
	printf '%s\n' '-I$(abs_builddir)' -I. $(DEFS) $(AM_CPPFLAGS) -std=c11 $(WARNINGS) \
		-fno-caret-diagnostics >$@
