#include "lib/chip/rewire.h"

#include "lib/chip/driver.h"

void chip_drop_leds(struct chip *chip, const struct chip_spec *next, const struct chip_image *image)
{
	bool dropped = false;

	pinset_foreach(led, &chip->spec.leds) {
		if (pinset_has(&next->leds, led))
			continue;
		pinset_put(&chip->spec.leds, led, false);
		dropped = true;
	}
	if (!dropped || !chip->trusted)
		return;
	shadow_forget(&chip->shadow);
	chip_write(chip, image);
}

static void keep_output(struct chip_spec *spec, unsigned pin)
{
	struct error error;
	unsigned blamed;

	if (pinset_has(&spec->leds, pin) || pinset_has(&spec->inputs, pin) ||
	    pinset_has(&spec->outputs, pin))
		return;
	pinset_put(&spec->outputs, pin, true);
	if (!chip_spec_check(spec, &blamed, &error))
		pinset_put(&spec->outputs, pin, false);
}

void chip_rewire(struct chip *chip, const struct chip_spec *next)
{
	struct pinset outputs = chip->spec.outputs;

	chip_take_spec(chip, next);
	pinset_foreach(pin, &outputs)
		keep_output(&chip->spec, pin);
	shadow_forget(&chip->shadow);
	chip->trusted = false;
}
