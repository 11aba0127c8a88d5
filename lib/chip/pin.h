/* The names of a chip's pins. */
#pragma once

#include <stddef.h>

#include "lib/base/error.h"
#include "lib/chip/spec.h"

#define PIN_NAME_SIZE LINE_NAME_SIZE
#define DIGIT_PINS 8

enum pin_ability {
	PIN_LED = 1 << 0,
	PIN_LOGIC_INPUT = 1 << 1,
	PIN_SCANNED_KEY = 1 << 2, /* the chip debounces it; it has no polarity or pull to choose */
	PIN_OUTPUT = 1 << 3,
	PIN_PULLS_DOWN = 1 << 4, /* every logic input can be pulled up */
	PIN_ALWAYS_PULLED = 1 << 5,
};

struct pin_list {
	uint8_t pins[CHIP_MAX_PINS];
	size_t count;
	bool digits; /* whole digits: a to g and the point of each, which may be PIN_NONE */
};

/*
 * Reads what follows "CHIP:", in any case: a pin, a digit, one segment or a range, which may run
 * backwards. A host GPIO line is added to spec->lines. The error says what the chip does have.
 */
bool pin_parse(struct chip_spec *spec, const char *text, struct pin_list *list,
	       struct error *error);

/* Returns `name`, filled in with the likes of "D2.g", "P14" or "GPIO17". */
const char *pin_name(const struct chip_spec *spec, unsigned pin, char name[PIN_NAME_SIZE]);

/* A mask of enum pin_ability. */
unsigned pin_abilities(const struct chip_spec *spec, unsigned pin);
