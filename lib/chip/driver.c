#include "lib/chip/driver.h"

struct pinset chip_shining(const struct chip *chip, const struct chip_image *image)
{
	struct pinset shining = { 0 };

	pinset_foreach(led, &image->lit) {
		if (pinset_has(&chip->spec.leds, led) && image->steps[led])
			pinset_put(&shining, led, true);
	}
	return shining;
}

unsigned chip_top_step(const struct chip *chip, const struct chip_image *image)
{
	unsigned top = 0;

	pinset_foreach(led, &chip->spec.leds) {
		if (image->steps[led] > top)
			top = image->steps[led];
	}
	return top;
}

bool chip_is_dimming(const struct chip *chip, unsigned intensity_register, unsigned step)
{
	return step && (!shadow_knows(&chip->shadow, intensity_register) ||
			chip->shadow.values[intensity_register] >= step);
}

void chip_dim_first(struct chip *chip, unsigned intensity_register, unsigned step)
{
	if (chip_is_dimming(chip, intensity_register, step))
		shadow_write_one(&chip->shadow, intensity_register, (uint8_t)(step - 1));
}

bool chip_must_run(const struct chip *chip, const struct chip_image *image)
{
	const struct chip_spec *spec = &chip->spec;

	return !pinset_is_empty(&spec->inputs) || !pinset_is_empty(&spec->outputs) ||
	       chip_spec_has_irq(spec) || chip_top_step(chip, image) > 0;
}

uint8_t chip_scan_limit(const struct chip *chip)
{
	return (uint8_t)(chip->spec.scan_digits - 1);
}

uint8_t maxim_segments(uint8_t pins)
{
	unsigned bits = pins & 1U << DIGIT_POINT;

	for (unsigned segment = 0; segment < DIGIT_POINT; segment++)
		bits |= (pins >> segment & 1U) << (DIGIT_POINT - 1 - segment);
	return (uint8_t)bits;
}
