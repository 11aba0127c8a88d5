# pytest finds the tests by itself, so the folder ships whole.
TESTS += tests/e2e/pytest.sh
EXTRA_DIST += tests/e2e

.PHONY: dist-drop-bytecode
dist-hook: dist-drop-bytecode
dist-drop-bytecode:
	chmod -R u+w "$(distdir)/tests/e2e"
	find "$(distdir)/tests/e2e" -name __pycache__ -prune -exec rm -r {} +
