#include "lib/panel/paint.h"

#include "lib/chip/type.h"

void paint(const struct canvas *canvas, const struct wiring *wiring, const struct frame *frame)
{
	double brightness = frame->empty ? 0 : frame->brightness;
	struct chip_image *image = NULL;
	unsigned step = 0;

	for (size_t i = 0; i < wiring->wire_count; i++) {
		const struct wire *wire = &wiring->wires[i];
		size_t chip = wire->led.chip;

		if (!image || chip != wire[-1].led.chip) {
			image = canvas->image(canvas->data, chip);
			step = chip_spec_step(&canvas->chips[chip], brightness);
		}
		image->steps[wire->led.pin] = (uint8_t)step;
		pinset_put(&image->lit, wire->led.pin,
			   step && (frame->elements[wire->element] & ELEMENT_LIT));
	}
}
