/* Which segments draw a character. Bit 0 is a cell's first segment. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum cell_kind {
	CELL_7SEG,
	CELL_14SEG,
	CELL_16SEG,
	CELL_COLON,
	CELL_BAR,
	CELL_KIND_COUNT,
};

const char *cell_kind_name(enum cell_kind kind);

/* 8, 15 or 17, the point last; 0 for the kinds that take no character. */
unsigned cell_kind_segments(enum cell_kind kind);

/* "a", "g1", "dp". */
const char *cell_kind_segment_name(enum cell_kind kind, unsigned segment);

/* A user's own shape for a character. */
struct glyph {
	int32_t character;
	uint32_t segments;
};

#define DEGREE_SIGN 0xB0

/* Every font has the same characters: printable ASCII and the degree sign. */
bool font_has(int32_t character);

/* For the kinds that take a character. One that the fonts lack is three horizontal bars. */
uint32_t font_shape(enum cell_kind kind, int32_t character);
