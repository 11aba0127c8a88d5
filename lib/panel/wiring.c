#include "lib/panel/wiring.h"

#include <assert.h>
#include <stdlib.h>

#include "lib/base/memory.h"

/* An array grown only by this is full whenever its count is 0 or a power of two. */
static void *make_room(void *array, size_t count, size_t size)
{
	return count & (count - 1) ? array : xreallocarray(array, count * 2, size);
}

void wiring_add_cell(struct wiring *wiring, enum cell_kind kind, size_t bar_size)
{
	struct cell cell = {
		.kind = kind,
		.first = wiring->element_count,
		.size = kind == CELL_BAR ? bar_size : cell_kind_segments(kind),
	};

	if (kind == CELL_COLON) {
		cell.size = 1;
		wiring->colon_count++;
	}
	wiring->cells = make_room(wiring->cells, wiring->cell_count, sizeof(cell));
	wiring->cells[wiring->cell_count++] = cell;
	wiring->element_count += cell.size;
}

void wiring_connect(struct wiring *wiring, size_t segment, struct chip_pin led, enum die die)
{
	assert(wiring->cell_count > 0);

	struct cell *cell = &wiring->cells[wiring->cell_count - 1];
	struct wire wire = { .element = cell->first + segment, .led = led, .die = die };
	size_t place = wiring->wire_count;

	assert(segment < cell->size);
	if (segment + 1 == cell_kind_segments(cell->kind))
		cell->has_point = true;

	wiring->wires = make_room(wiring->wires, wiring->wire_count++, sizeof(wire));
	for (; place > 0 && wiring->wires[place - 1].element > wire.element; place--)
		wiring->wires[place] = wiring->wires[place - 1];
	wiring->wires[place] = wire;
}

size_t wiring_numbered_cells(const struct wiring *wiring)
{
	return wiring->cell_count - wiring->colon_count;
}

bool wiring_has_colors(const struct wiring *wiring)
{
	for (size_t i = 0; i < wiring->wire_count; i++) {
		if (wiring->wires[i].die != DIE_PLAIN)
			return true;
	}
	return false;
}

void wiring_clear(struct wiring *wiring)
{
	free(wiring->cells);
	free(wiring->wires);
	free(wiring->font);
	*wiring = (struct wiring){ 0 };
}
