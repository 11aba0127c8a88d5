# pytest finds the tests by itself, so the folder ships whole.
TESTS += tests/e2e/pytest.sh
EXTRA_DIST += tests/e2e

.PHONY: dist-drop-bytecode
dist-hook: dist-drop-bytecode
dist-drop-bytecode:
	chmod -R u+w "$(distdir)/tests/e2e"
	find "$(distdir)/tests/e2e" -name __pycache__ -prune -exec rm -r {} +

# Never sanitized, like the emulator's library.
check_PROGRAMS += tests/e2e/resolver.so
tests_e2e_resolver_so_SOURCES = tests/e2e/rig/resolver.c
tests_e2e_resolver_so_CFLAGS = -std=c11 -fPIC $(WARNINGS)
tests_e2e_resolver_so_LDFLAGS = -shared
tests_e2e_resolver_so_LDADD = -ldl
