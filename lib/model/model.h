/*
 * What a chip model gives the board, and what it gets from it. A new chip is one file that defines
 * a `struct model_type`, and a row in model_types.c.
 */
#pragma once

#include <sys/queue.h>

#include "lib/model/board.h"

#define MODEL_MAX_INPUTS 32
#define MODEL_NO_PIN (-1)

/* What gives light, as a model lists it. */
struct model_light {
	struct model_led *leds;
	size_t count;
};

/*
 * Only `peek`, `poke`, `shine` and the hooks of one bus are required. An unpowered chip is never
 * addressed, settled or asked what it lights or drives.
 */
struct model_type {
	const char *name;
	size_t state_size;
	void (*power_up)(struct model *model); /* the state is all zero before it */

	/* I2C: one message. */
	void (*receive)(struct model *model, const uint8_t *bytes, size_t size);
	void (*transmit)(struct model *model, uint8_t *bytes, size_t size);

	/* SPI: runs `model->shift` as CS rises. `again`: nothing was clocked in since it fell. */
	void (*execute)(struct model *model, bool again);
	bool has_dout;

	/* Follows every change, and comes again at the time that it returns. */
	usec_t (*settle)(struct model *model);

	void (*shine)(const struct model *model, struct model_light *light);
	enum level (*output)(const struct model *model, const char *pin);
	const char *irq_pin;

	/* A pin's place in `forced` and a key's bit in `closed`, or MODEL_NO_PIN. */
	int (*find_input)(const struct model *model, const char *pin);
	int (*find_key)(const char *pin);

	uint8_t (*peek)(const struct model *model, uint8_t reg);
	void (*poke)(struct model *model, uint8_t reg, uint8_t value);
};

struct model {
	const struct model_type *type;
	void *state; /* the type's own; lost with the power, like `shift` */
	uint16_t shift;

	/* The world outside the chip. */
	unsigned ports;
	enum level forced[MODEL_MAX_INPUTS];
	uint64_t closed;

	/* The rest is the board's. */
	struct board *board;
	char *name;
	bool powered;
	unsigned power_ups;
	usec_t due;
	unsigned address;
	unsigned place; /* in its chain */
	bool miso;
	struct board_chain *chain;
	struct board_line *irq;
	LIST_ENTRY(model) on_board;
	LIST_ENTRY(model) on_bus; /* of its I2C bus or SPI chain */
	LIST_ENTRY(model) on_line;
};

/* NULL for an unknown name. */
const struct model_type *model_type_find(const char *name);

usec_t model_now(const struct model *model);

/* Fills RAM that powers up undefined: no byte blank, new each time, the same in every run. */
void model_scramble(const struct model *model, uint8_t *ram, size_t size);

/* Records an access that the datasheet forbids or leaves open. */
void model_violation(const struct model *model, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Adds an LED that is steadily on, and returns it. */
struct model_led *model_light_add(struct model_light *light, unsigned step, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

/* The number in a name such as "P14", in any case, if within the range; else MODEL_NO_PIN. */
int model_pin_number(const char *pin, const char *prefix, unsigned first, unsigned last);
