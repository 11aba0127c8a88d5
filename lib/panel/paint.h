/* Carries a frame along the wires to the images of the chips. */
#pragma once

#include "lib/chip/image.h"
#include "lib/panel/frame.h"

struct canvas {
	const struct chip_spec *chips;
	struct chip_image *(*image)(void *data, size_t chip);
	void *data;
};

/* Sets every LED of the wiring, and no other. */
void paint(const struct canvas *canvas, const struct wiring *wiring, const struct frame *frame);
