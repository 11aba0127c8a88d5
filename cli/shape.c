#include "cli/shape.h"

#include <string.h>

#include "lib/base/memory.h"

struct shape {
	const char *kind;
	const char *segments; /* the letter of each bit, lowest first; a capital is a right half */
	const char *rows[SHAPE_HEIGHT];
};

/* clang-format off */
static const struct shape shapes[] = {
	{ "7seg", "abcdefgp", {
		"         ",
		"  aaaa   ",
		" f    b  ",
		" f    b  ",
		" f    b  ",
		" f    b  ",
		"  gggg   ",
		" e    c  ",
		" e    c  ",
		" e    c  ",
		" e    c  ",
		"  dddd  p" } },
	{ "14seg", "abcdefgGhijklmp", {
		"            ",
		"  aaaaaaa   ",
		" f   i   b  ",
		" fh  i  jb  ",
		" f h i j b  ",
		" f  hij  b  ",
		"  ggg GGG   ",
		" e  klm  c  ",
		" e k l m c  ",
		" ek  l  mc  ",
		" e   l   c  ",
		"  ddddddd  p" } },
	{ "16seg", "aAbcdDefgGhijklmp", {
		"            ",
		"  aaa AAA   ",
		" f   i   b  ",
		" fh  i  jb  ",
		" f h i j b  ",
		" f  hij  b  ",
		"  ggg GGG   ",
		" e  klm  c  ",
		" e k l m c  ",
		" ek  l  mc  ",
		" e   l   c  ",
		"  ddd DDD  p" } },
	{ "colon", "o", {
		"   ", "   ", "   ", "   ", " o ", "   ", "   ", "   ", " o ", "   ", "   ", "   " } },
	{ "bar", "o", {
		"  ", "  ", "  ", " o", " o", " o", " o", " o", " o", " o", "  ", "  " } },
};
/* clang-format on */

const struct shape *shape_find(const char *kind)
{
	static const struct shape blank = { .rows = { "    " } };

	for (size_t i = 0; i < COUNT_OF(shapes); i++)
		if (strcmp(shapes[i].kind, kind) == 0)
			return &shapes[i];
	return &blank;
}

unsigned shape_width(const struct shape *shape)
{
	return strlen(shape->rows[0]);
}

enum pixel shape_pixel(const struct shape *shape, uint64_t segments, unsigned x, unsigned y)
{
	const char *segment = shape->segments ? strchr(shape->segments, shape->rows[y][x]) : NULL;

	if (!segment)
		return PIXEL_BACKGROUND;
	return segments >> (segment - shape->segments) & 1 ? PIXEL_LIT : PIXEL_UNLIT;
}
