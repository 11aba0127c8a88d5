# They keep their folder when installed, because they refer to ../protocol.
nobase_dist_pkgdata_DATA += config/chip.schema.json config/segmentd.schema.json

EXTRA_DIST += \
	config/segmentd.json \
	config/examples/eleven-digits.json \
	config/examples/keypad.json \
	config/examples/max6950.json \
	config/examples/max6951.json \
	config/examples/max6956.json \
	config/examples/max6957.json \
	config/examples/max6958.json \
	config/examples/max6959.json \
	config/examples/seven-digits.json \
	config/examples/six-chips.json \
	config/examples/sixteen-segment.json
