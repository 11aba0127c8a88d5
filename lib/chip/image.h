/* What one chip should show and drive. Plain data: copy it, compare it. */
#pragma once

#include "lib/chip/pinset.h"

enum chip_blink {
	CHIP_BLINK_OFF,
	CHIP_BLINK_SLOW,
	CHIP_BLINK_FAST,
};

struct chip_image {
	struct pinset lit;
	struct pinset blinking; /* lit LEDs that a chip with TRAIT_BLINKS blinks by itself */
	struct pinset high; /* the outputs' levels */
	/*
	 * Each LED's brightness step while it is lit. It outlasts a change of glyph or a blink, and
	 * is 0 only while the LED's panel is dark. A chip with one intensity takes the highest.
	 */
	uint8_t steps[CHIP_MAX_LEDS];
	enum chip_blink blink;
	bool display_test;
};
