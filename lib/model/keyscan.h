/*
 * The MAX6959's key scanner. It tests each key twice in 41 ms: the first test that finds a key
 * closed marks it pressed, the second debounced. Tests count from a key's last change, so that a
 * run repeats exactly.
 */
#pragma once

#include <stdint.h>

#include "lib/base/instant.h"

#define KEYSCAN_KEYS 8

/* All zero at power-up. A bit a key. */
struct keyscan {
	uint8_t pressed;
	uint8_t debounced; /* gathers until its reader clears it */
	uint8_t reported; /* debounced, and not seen released since */
	uint8_t closed;
	usec_t changed_at[KEYSCAN_KEYS];
};

/* Runs up to `now`, from when on it sees `closed`. Returns its next test that matters. */
usec_t keyscan_run(struct keyscan *scan, uint8_t closed, usec_t now);
