UNIT_TESTS += tests/unit/text/font_test
UNIT_TESTS += tests/unit/text/spelling_test
