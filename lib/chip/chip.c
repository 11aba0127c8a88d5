#include "lib/chip/chip.h"

#include <assert.h>
#include <stdlib.h>

#include "lib/base/memory.h"
#include "lib/chip/driver.h"

void chip_take_spec(struct chip *chip, const struct chip_spec *spec)
{
	unsigned needed = chip_spec_digits_needed(spec);

	chip->spec = *spec;
	if (chip->spec.scan_digits < needed)
		chip->spec.scan_digits = needed;
}

struct chip *chip_new(const struct chip_spec *spec, struct link *link)
{
	const struct chip_driver *driver = spec->type->driver;
	struct chip *chip = xcalloc(1, sizeof(*chip));

	assert(driver);
	chip_take_spec(chip, spec);
	chip->link = link;
	chip->shadow.link = link;
	if (driver->state_size)
		chip->state = xcalloc(1, driver->state_size);
	return chip;
}

void chip_free(struct chip *chip)
{
	if (!chip)
		return;
	free(chip->state);
	free(chip);
}

/* The shadow stays until the next write, which learns from it whether the chip was reset. */
void chip_distrust(struct chip *chip)
{
	/* SPI fails after the shadow has noted the words. Registers never set were not lost. */
	if (chip->setting_up && link_failed(chip->link))
		shadow_forget(&chip->shadow);
	chip->was_away |= link_failed(chip->link) != NULL;
	chip->trusted = false;
}

/* After a failed link or a register found changed. An empty shadow keeps it from counting twice. */
static void handle_fault(struct chip *chip)
{
	chip->trusted = false;
	if (link_failed(chip->link))
		return;
	chip->resets++;
	shadow_forget(&chip->shadow);
}

static void inspect(struct chip *chip)
{
	if (chip_spec_readable(&chip->spec) && !chip->spec.type->driver->intact(chip))
		handle_fault(chip);
}

void chip_write(struct chip *chip, const struct chip_image *image)
{
	chip->setting_up = false;
	if (!chip->trusted) {
		inspect(chip);
		if (link_failed(chip->link))
			return;
		shadow_forget(&chip->shadow);
		chip->setting_up = true;
		chip->keys_due = true;
	}
	chip->spec.type->driver->write(chip, image);
	chip->trusted = !link_failed(chip->link);
}

void chip_verify(struct chip *chip, const struct chip_image *image)
{
	if (chip->trusted) {
		chip->setting_up = false;
		shadow_doubt(&chip->shadow);
		inspect(chip);
	}
	if (chip->trusted) {
		/* A change goes first, while the driver still knows what it changes from. */
		chip_write(chip, image);
		if (!chip->trusted)
			return;
		shadow_forget_doubted(&chip->shadow);
	}
	chip_write(chip, image);
}

bool chip_read_keys(struct chip *chip, struct chip_keys *keys)
{
	*keys = (struct chip_keys){ 0 };
	if (!chip->trusted)
		return false;
	chip->setting_up = false;
	chip->keys_due = false;
	if (pinset_is_empty(&chip->spec.inputs) || chip->spec.type->driver->read_keys(chip, keys)) {
		chip->was_away = false;
		return true;
	}
	handle_fault(chip);
	return false;
}

usec_t chip_poll_delay(const struct chip *chip)
{
	if (!chip->trusted || pinset_is_empty(&chip->spec.inputs))
		return TIME_NEVER;
	return chip->keys_due ? 0 : chip->spec.type->driver->poll_delay(chip);
}

usec_t chip_key_rest(const struct chip *chip)
{
	return chip->spec.type->driver->key_rest;
}

unsigned chip_resets(const struct chip *chip)
{
	return chip->resets;
}
