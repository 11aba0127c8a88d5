/* A row of like pins, from which their names and numbers follow. */
#pragma once

#include "lib/chip/pin.h"

#define DIGIT_POINT (DIGIT_PINS - 1)

enum bank_shape {
	BANK_NUMBERED, /* "P4" */
	BANK_SINGLE, /* "OUT" */
	BANK_DIGITS, /* "D0", each with DIGIT_PINS pins: "D0.a" to "D0.g", then "D0.dp" */
	BANK_MATRIX, /* "C0R0", common by common */
	BANK_LINES, /* whichever of the host's lines the config names */
};

struct pin_bank {
	const char *noun; /* for messages */
	const char *prefix;
	enum bank_shape shape;
	unsigned first_pin;
	unsigned first_number;
	unsigned count; /* of members: a digit is one */
	unsigned rows; /* of a matrix */
	unsigned abilities;
};
