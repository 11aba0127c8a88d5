UNIT_TESTS += \
	tests/unit/bus/hardware_test \
	tests/unit/bus/link_test \
	tests/unit/bus/worker_test
EXTRA_DIST += tests/unit/bus/circuit.h
