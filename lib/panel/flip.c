/* Turns a wiring half round. */
#include "lib/panel/wiring.h"

/* For each segment but the point, the one that lies opposite it across the cell's centre. */
static const uint8_t *const opposites[CELL_KIND_COUNT] = {
	[CELL_7SEG] = (const uint8_t[]){ 3, 4, 5, 0, 1, 2, 6 },
	[CELL_14SEG] = (const uint8_t[]){ 3, 4, 5, 0, 1, 2, 7, 6, 13, 12, 11, 10, 9, 8 },
	[CELL_16SEG] = (const uint8_t[]){ 5, 4, 6, 7, 1, 0, 2, 3, 9, 8, 15, 14, 13, 12, 11, 10 },
};

/* The cell has the wires from `first` up to `end`. */
static void add_turned(struct wiring *flipped, const struct cell *cell, const struct wire *wires,
		       size_t first, size_t end)
{
	const uint8_t *opposite = opposites[cell->kind];

	wiring_add_cell(flipped, cell->kind, cell->size);
	for (size_t i = first; i < end; i++) {
		size_t segment = wires[i].element - cell->first;

		if (!opposite)
			wiring_connect(flipped, segment, wires[i].led, wires[i].die);
		else if (segment + 1 < cell->size)
			wiring_connect(flipped, opposite[segment], wires[i].led, wires[i].die);
	}
}

void wiring_flip(struct wiring *wiring)
{
	struct wiring flipped = { .font = wiring->font, .glyph_count = wiring->glyph_count };
	size_t first = wiring->wire_count;

	for (size_t i = wiring->cell_count; i-- > 0;) {
		const struct cell *cell = &wiring->cells[i];
		size_t end = first;

		while (first > 0 && wiring->wires[first - 1].element >= cell->first)
			first--;
		add_turned(&flipped, cell, wiring->wires, first, end);
	}
	wiring->font = NULL;
	wiring_clear(wiring);
	*wiring = flipped;
}
