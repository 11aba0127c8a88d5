/*
 * The cheapest way to reach a set of ports through registers that each cover eight of them. The
 * next register covers the next port up and its seven followers, so a burst overlaps itself.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define WINDOW_WIDTH 8
#define WINDOW_PORTS 32

struct window_burst {
	unsigned first; /* the lowest port of its first window */
	unsigned count; /* of windows: it reaches count + 7 ports */
};

/*
 * Covers `ports` (port n in bit n) at the least cost, where a burst costs `overhead` and each of
 * its windows 1. Every burst starts at one of the ports. Returns how many there are.
 */
size_t window_plan(uint32_t ports, unsigned overhead, struct window_burst bursts[WINDOW_PORTS]);
