/*
 *    -a1 a2-
 *   f h i j b
 *    -g1 g2-
 *   e k l m c
 *    -d1 d2-  dp
 */
#include "lib/text/shapes.h"

#include "lib/base/memory.h"

enum {
	A1 = 1 << 0,
	A2 = 1 << 1,
	B = 1 << 2,
	C = 1 << 3,
	D1 = 1 << 4,
	D2 = 1 << 5,
	E = 1 << 6,
	F = 1 << 7,
	G1 = 1 << 8,
	G2 = 1 << 9,
	H = 1 << 10,
	I = 1 << 11,
	J = 1 << 12,
	K = 1 << 13,
	L = 1 << 14,
	M = 1 << 15,
	DP = 1 << 16,
};

/* What stands in for each of the 14 segments and their point. */
static const uint32_t widened[] = { A1 | A2, B, C, D1 | D2, E, F, G1, G2, H, I, J, K, L, M, DP };

/* The characters that gain from half a top or bottom. The others are as on 14 segments. */
static const uint32_t shapes[SHAPE_COUNT] = {
	['%'] = A1 | C | D2 | F | G1 | G2 | I | J | K | L,
	['&'] = A1 | D1 | D2 | E | G1 | H | I | M,
	['['] = A2 | D2 | I | L,
	[']'] = A1 | D1 | I | L,
	['a'] = D1 | D2 | E | G1 | L,
	['b'] = D1 | E | F | G1 | L,
	['c'] = D1 | E | G1,
	['d'] = D1 | E | G1 | I | L,
	['e'] = D1 | E | G1 | K,
	['f'] = A2 | G1 | G2 | I | L,
	['g'] = A1 | D1 | F | G1 | I | L,
	['h'] = E | F | G1 | L,
	['j'] = D1 | E | I | L,
	['l'] = D2 | I | L,
	['n'] = E | G1 | L,
	['o'] = D1 | E | G1 | L,
	['p'] = A1 | E | F | G1 | I,
	['q'] = A1 | F | G1 | I | L,
	['s'] = A1 | D1 | F | G1 | L,
	['t'] = D2 | G1 | G2 | I | L,
	['u'] = D1 | E | L,
	['y'] = D1 | F | G1 | I | L,
	['z'] = D1 | G1 | K,
	['{'] = A2 | D2 | G1 | I | L,
	['}'] = A1 | D1 | G2 | I | L,
};

uint32_t shape_16seg(unsigned index)
{
	if (shapes[index])
		return shapes[index];

	uint32_t narrow = shape_14seg(index);
	uint32_t shape = 0;

	for (size_t segment = 0; segment < COUNT_OF(widened); segment++)
		if (narrow >> segment & 1)
			shape |= widened[segment];
	return shape;
}
