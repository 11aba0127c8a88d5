#include "lib/chip/type.h"

#include <strings.h>

#include "lib/base/memory.h"
#include "lib/chip/driver.h"

static const struct pin_bank gpio_lines = {
	.shape = BANK_LINES,
	.count = CHIP_MAX_LINES,
	.abilities = PIN_LED | PIN_LOGIC_INPUT | PIN_OUTPUT | PIN_PULLS_DOWN,
};

/* The host's lines have no registers, and so no driver. */
static const struct chip_type gpio_type = {
	.name = "gpio",
	.bus = BUS_GPIO,
	.steps = 1,
	.banks = &gpio_lines,
	.bank_count = 1,
};

extern const struct chip_type max6950_type, max6951_type;
extern const struct chip_type max6956_type, max6957_type;
extern const struct chip_type max6958_type, max6959_type;
extern const struct chip_type max7219_type, ht16k33_type;

static const struct chip_type *const types[] = {
	&max6950_type, &max6951_type, &max6956_type, &max6957_type, &max6958_type,
	&max6959_type, &max7219_type, &ht16k33_type, &gpio_type,
};

const struct chip_type *chip_type_at(size_t index)
{
	return index < COUNT_OF(types) ? types[index] : NULL;
}

const struct chip_type *chip_type_find(const char *name)
{
	for (size_t i = 0; i < COUNT_OF(types); i++) {
		if (strcasecmp(types[i]->name, name) == 0 ||
		    (types[i]->alias && strcasecmp(types[i]->alias, name) == 0))
			return types[i];
	}
	return NULL;
}

static bool check_use(const struct chip_spec *spec, const struct pinset *pins, unsigned abilities,
		      const char *use, unsigned *pin, struct error *error)
{
	char name[PIN_NAME_SIZE];

	pinset_foreach(used, pins) {
		if (pin_abilities(spec, used) & abilities)
			continue;
		*pin = used;
		return error_set(error, ERROR_BAD_CONFIG,
				 "%s of a %s cannot be %s; use another pin",
				 pin_name(spec, used, name), spec->type->name, use);
	}
	return true;
}

static bool check_pulls(const struct chip_spec *spec, unsigned *pin, struct error *error)
{
	char name[PIN_NAME_SIZE];

	pinset_foreach(pulled, &spec->pulled) {
		if (pinset_has(&spec->active_low, pulled) ||
		    pin_abilities(spec, pulled) & (PIN_PULLS_DOWN | PIN_SCANNED_KEY))
			continue;
		*pin = pulled;
		return error_set(
			error, ERROR_BAD_CONFIG,
			"a %s cannot pull %s down; fit a resistor and set \"pull\": false, "
			"or wire the key to ground and make it \"active\": \"low\"",
			spec->type->name, pin_name(spec, pulled, name));
	}
	return true;
}

bool chip_spec_check(const struct chip_spec *spec, unsigned *pin, struct error *error)
{
	const struct chip_driver *driver = spec->type->driver;

	return check_use(spec, &spec->leds, PIN_LED, "an LED", pin, error) &&
	       check_use(spec, &spec->inputs, PIN_LOGIC_INPUT | PIN_SCANNED_KEY, "a key", pin,
			 error) &&
	       check_use(spec, &spec->outputs, PIN_OUTPUT, "an output", pin, error) &&
	       check_pulls(spec, pin, error) &&
	       (!driver || !driver->check || driver->check(spec, pin, error));
}

unsigned chip_spec_digits_needed(const struct chip_spec *spec)
{
	const struct chip_driver *driver = spec->type->driver;
	unsigned digits = 1;

	if (!driver || !driver->digit_of)
		return 0;
	for (unsigned pin = 0; pin < CHIP_MAX_PINS; pin++) {
		bool used = pinset_has(&spec->leds, pin) || pinset_has(&spec->inputs, pin);

		if (used && driver->digit_of(pin) >= digits)
			digits = driver->digit_of(pin) + 1;
	}
	return digits;
}

unsigned chip_spec_step(const struct chip_spec *spec, double percent)
{
	const double rounding_error = 1e-9;
	double exact = percent * spec->max_brightness * spec->type->steps / (100 * 100);

	if (!(exact > 0))
		return 0;
	if (exact >= spec->type->steps)
		return spec->type->steps;
	return exact <= 1 ? 1 : (unsigned)(exact - rounding_error) + 1;
}

bool chip_spec_readable(const struct chip_spec *spec)
{
	if (!spec->type->driver || spec->type->traits & TRAIT_WRITE_ONLY)
		return false;
	return !(spec->type->options & OPTION_READBACK) || spec->place.readback;
}
