/* One chip as the config describes it. Plain data, zero-filled: copy it, compare it. */
#pragma once

#include "lib/base/name.h"
#include "lib/bus/place.h"
#include "lib/chip/pinset.h"

#define CHIP_MAX_DIGITS 8
#define CHIP_MAX_LINES 64

/* What decides how warm a chip gets. */
struct chip_circuit {
	const struct power_package *package; /* NULL: the config does not describe the circuit */
	double supply; /* V */
	double led_vf; /* V */
	double rset; /* kΩ */
	double series; /* Ω */
	double ambient; /* °C */
};

struct chip_spec {
	const struct chip_type *type;
	char name[NAME_SIZE];
	struct bus_place place;
	struct host_line irq;
	unsigned ports; /* with OPTION_PORTS: 20 or 28 */
	uint8_t points[CHIP_MAX_DIGITS]; /* with OPTION_POINTS: each digit's point, or PIN_NONE */
	unsigned scan_digits; /* how many digits a multiplexed chip scans */
	double max_brightness; /* percent */
	struct chip_circuit circuit;

	struct pinset leds;
	struct pinset inputs;
	struct pinset outputs;
	struct pinset active_low; /* logic inputs that are low while their key is pressed */
	struct pinset pulled; /* logic inputs that are pulled to their idle level */

	/* The host's GPIO lines have no fixed pins: pin n is the nth line that the config names. */
	char lines[CHIP_MAX_LINES][LINE_NAME_SIZE];
	unsigned line_count;
};

/* A pin of one of the config's chips. */
struct chip_pin {
	uint32_t chip;
	uint8_t pin;
};
