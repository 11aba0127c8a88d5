UNIT_TESTS += tests/unit/mqtt/stock_name_test
