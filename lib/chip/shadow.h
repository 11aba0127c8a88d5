/* What a chip's registers hold, as far as we know, so that only differences cross the bus. */
#pragma once

#include "lib/bus/link.h"

#define SHADOW_REGISTERS 128

struct shadow {
	struct link *link;
	uint8_t values[SHADOW_REGISTERS];
	uint8_t knowledge[SHADOW_REGISTERS];
};

bool shadow_knows(const struct shadow *shadow, unsigned reg);
bool shadow_holds(const struct shadow *shadow, unsigned reg, uint8_t value);

/* Writes those of `count` registers that differ, in order. Returns whether there were any. */
bool shadow_write(struct shadow *shadow, unsigned first, const uint8_t *values, size_t count);
bool shadow_write_one(struct shadow *shadow, unsigned reg, uint8_t value);

/* Records a write that went past the shadow; if the link has failed, the register is unknown. */
void shadow_note(struct shadow *shadow, unsigned reg, uint8_t value);

/* False only if the register is known to hold something else in the bits of `mask`. */
bool shadow_agrees(struct shadow *shadow, unsigned reg, uint8_t found, uint8_t mask);

/* Reads registers: false if that fails or one disagrees. With no `masks`, all bits count. */
bool shadow_compare(struct shadow *shadow, unsigned first, const uint8_t *masks, size_t count);

void shadow_forget(struct shadow *shadow);

/* The second forgets each register that was neither compared nor written since the first. */
void shadow_doubt(struct shadow *shadow);
void shadow_forget_doubted(struct shadow *shadow);
