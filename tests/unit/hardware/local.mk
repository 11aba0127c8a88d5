UNIT_TESTS += \
	tests/unit/hardware/hardware_test \
	tests/unit/hardware/worker_test
EXTRA_DIST += tests/unit/hardware/circuit.h
