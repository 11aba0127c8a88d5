#include "lib/panel/frame.h"

#include <stdlib.h>

#include "lib/base/memory.h"

void frame_init(struct frame *frame, const struct wiring *wiring)
{
	*frame = (struct frame){ .elements = xcalloc(wiring->element_count, 1), .empty = true };
}

void frame_clear(struct frame *frame)
{
	free(frame->elements);
	*frame = (struct frame){ 0 };
}

usec_t frame_blink(struct frame *frame, const struct wiring *wiring, struct instant now)
{
	usec_t period = frame->blink_period;

	if (period == 0)
		return TIME_NEVER;

	/* A wall clock that was never set may be before 1970. */
	usec_t phase = (now.wall % period + period) % period;

	if (phase < period / 2)
		return now.mono + period / 2 - phase;
	for (size_t i = 0; i < wiring->element_count; i++)
		if (frame->elements[i] & ELEMENT_BLINKS)
			frame->elements[i] &= (uint8_t)~ELEMENT_LIT;
	return now.mono + period - phase;
}

uint64_t frame_cell_bits(const struct frame *frame, const struct cell *cell)
{
	uint64_t bits = 0;

	for (size_t i = 0; i < cell->size && i < CELL_MAX_BITS; i++)
		if (frame->elements[cell->first + i] & ELEMENT_LIT)
			bits |= UINT64_C(1) << i;
	return bits;
}

void frame_mark(struct frame *frame, const struct cell *cell, uint64_t bits, uint8_t flags)
{
	for (size_t i = 0; bits && i < cell->size; i++, bits >>= 1)
		if (bits & 1)
			frame->elements[cell->first + i] |= flags;
}

void frame_finish(struct frame *frame, const struct wiring *wiring)
{
	size_t wire = 0;
	uint8_t seen = 0;

	for (size_t i = 0; i < wiring->element_count; i++) {
		bool wired = false;

		for (; wire < wiring->wire_count && wiring->wires[wire].element == i; wire++)
			wired = true;
		if (!wired)
			frame->elements[i] = 0;
		if (frame->elements[i] & ELEMENT_LIT)
			seen |= frame->elements[i];
	}
	if (!(seen & ELEMENT_BLINKS))
		frame->blink_period = 0;
}
