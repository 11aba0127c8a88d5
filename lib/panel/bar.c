#include "lib/panel/bar.h"

#include <math.h>

#define UPRIGHTS 2

/* Segments e and f, then b and c. */
static const uint32_t uprights[CELL_KIND_COUNT][UPRIGHTS] = {
	[CELL_7SEG] = { 0x30, 0x06 },
	[CELL_14SEG] = { 0x30, 0x06 },
	[CELL_16SEG] = { 0xC0, 0x0C },
};

static size_t steps_in(const struct cell *cell, bool on_digits)
{
	if (on_digits)
		return uprights[cell->kind][0] ? UPRIGHTS : 0;
	return cell->kind == CELL_BAR ? cell->size : 0;
}

static size_t count_steps(const struct wiring *wiring, bool on_digits)
{
	size_t count = 0;

	for (size_t i = 0; i < wiring->cell_count; i++)
		count += steps_in(&wiring->cells[i], on_digits);
	return count;
}

void bar_draw(const struct wiring *wiring, double percent, struct frame *out)
{
	bool on_digits = count_steps(wiring, false) == 0;
	long left = lround(percent * (double)count_steps(wiring, on_digits) / 100);

	for (size_t i = 0; i < wiring->cell_count; i++) {
		const struct cell *cell = &wiring->cells[i];

		for (size_t step = 0; step < steps_in(cell, on_digits) && left > 0;
		     step++, left--) {
			if (on_digits)
				frame_mark(out, cell, uprights[cell->kind][step], ELEMENT_LIT);
			else
				out->elements[cell->first + step] |= ELEMENT_LIT;
		}
	}
}
