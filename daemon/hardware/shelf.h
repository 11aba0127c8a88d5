/* Where host lines lie, still held, while a reload hands them from one device to the next. */
#pragma once

#include "lib/bus/line.h"

struct held_line {
	struct line *line;
	enum line_mode mode; /* for an output, its present level */
	bool is_led;
};

/* Start with it zero-filled. All its lines are of one GPIO device. */
struct shelf {
	struct held_line *lines;
	size_t count;
};

void shelf_put(struct shelf *shelf, struct held_line held);

/* The line is NULL if none of that name is held in a way that serves for `mode`. */
struct held_line shelf_take(struct shelf *shelf, const char *name, enum line_mode mode);

/* Releases what nobody took. LEDs go out first, as a released line may keep its level. */
void shelf_clear(struct shelf *shelf);
