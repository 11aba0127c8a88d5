UNIT_TESTS += tests/unit/message/flat_json_test
