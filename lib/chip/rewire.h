/* Giving a running chip new uses for its pins, in two steps. The caller flushes after the first. */
#pragma once

#include "lib/chip/chip.h"

/* Lets go of the LEDs that `next` does not have. `image` is what the chip shows now. */
void chip_drop_leds(struct chip *chip, const struct chip_spec *next,
		    const struct chip_image *image);

/*
 * The next write sends everything, and finds no reset. An output whose pin has no new use is still
 * driven: there is no letting go of it without a glitch.
 */
void chip_rewire(struct chip *chip, const struct chip_spec *next);
