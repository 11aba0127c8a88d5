/* Where a chip is connected. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define DEVICE_SIZE 128
#define LINE_NAME_SIZE 32
#define CHAIN_MAX_LENGTH 64

enum bus_kind {
	BUS_I2C,
	BUS_SPI,
	BUS_GPIO,
};

/* A GPIO line of the host. */
struct host_line {
	char device[DEVICE_SIZE]; /* path or label; "" searches every GPIO chip */
	char name[LINE_NAME_SIZE]; /* name or decimal offset; "" for no line */
};

struct bus_place {
	char device[DEVICE_SIZE];
	uint8_t address; /* I2C */

	/* SPI. Chips with the same device and `cs` form a chain, and agree on all but `chain`. */
	struct host_line cs;
	unsigned chain;
	unsigned chain_length;
	uint32_t speed;
	bool readback;
};
