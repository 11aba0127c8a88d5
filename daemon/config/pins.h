/* Reads "CHIP:PINS", and sees that no pin is used twice. */
#pragma once

#include "daemon/config/loader.h"
#include "lib/chip/pin.h"

/* The pins that one string names. */
struct named_pins {
	const struct node *node;
	struct chip_spec *spec;
	uint32_t chip;
	struct pin_list list;
};

bool pins_read(struct loader *loader, const struct node *node, struct named_pins *pins);
bool pins_read_one(struct loader *loader, const struct node *node, struct named_pins *pins);

/* Marks them as used by their node. */
bool pins_claim(struct loader *loader, const struct named_pins *pins);

/* Puts the node's string before the error that is set, and blames it. Returns false. */
bool pins_blame(struct loader *loader, const struct node *node);
