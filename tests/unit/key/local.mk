UNIT_TESTS += tests/unit/key/gesture_test
