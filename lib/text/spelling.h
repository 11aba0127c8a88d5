/* Spells any text in the symbols that a display can draw. */
#pragma once

#include "lib/text/font.h"

#define SPELLING_MAX_MISSING 8

enum symbol_kind {
	SYMBOL_CHARACTER, /* `value` is a character for font_shape */
	SYMBOL_CUSTOM, /* `value` is the user's own segments */
	SYMBOL_POINT,
	SYMBOL_COLON,
};

struct symbol {
	enum symbol_kind kind;
	uint32_t value;
};

/* Start from { 0 }. */
struct spelling {
	struct symbol *symbols;
	size_t count;
	size_t capacity;
	char missing[SPELLING_MAX_MISSING * 4 + 1]; /* printable UTF-8: the first without a glyph */
};

/* Replaces what it holds. The user's `glyphs` come before the fonts, and before the punctuation. */
void spelling_set(struct spelling *spelling, const char *text, const struct glyph *glyphs,
		  size_t glyph_count);

/* Frees what it holds. */
void spelling_clear(struct spelling *spelling);
