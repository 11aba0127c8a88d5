/* A cell or an LED is either plain, or has two or three colours. */
#pragma once

#include "daemon/config/loader.h"

#define DIE_COUNT (DIE_BLUE + 1)

/*
 * Finds the member of `object` that wires each die, or NULL. `plain` is the key that stands for
 * DIE_PLAIN, and `example` a value for it.
 */
bool dies_find(struct loader *loader, const struct node *object, const char *plain,
	       const char *example, const struct node *dies[DIE_COUNT]);
