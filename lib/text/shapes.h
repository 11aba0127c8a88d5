/* The tables behind font.h, one for each kind of cell. */
#pragma once

#include <stdint.h>

/* A table is indexed by ASCII, and has these two after it. */
enum {
	SHAPE_DEGREE = 128,
	SHAPE_MISSING,
	SHAPE_COUNT,
};

uint32_t shape_7seg(unsigned index);
uint32_t shape_14seg(unsigned index);
uint32_t shape_16seg(unsigned index);
