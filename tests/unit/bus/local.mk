UNIT_TESTS += tests/unit/bus/link_test
