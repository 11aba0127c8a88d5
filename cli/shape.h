/* What each kind of cell looks like, in square pixels. */
#pragma once

#include <stdint.h>

#define SHAPE_HEIGHT 12

enum pixel {
	PIXEL_BACKGROUND,
	PIXEL_UNLIT,
	PIXEL_LIT,
};

struct shape;

/* For "bar", the shape of one of its LEDs. A kind that is not known gets a blank. */
const struct shape *shape_find(const char *kind);

/* With its margins. */
unsigned shape_width(const struct shape *shape);
enum pixel shape_pixel(const struct shape *shape, uint64_t segments, unsigned x, unsigned y);
