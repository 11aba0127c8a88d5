#include "lib/panel/paint.h"

#include "lib/chip/type.h"
#include "lib/panel/settings.h"

static unsigned die_step(const struct chip_spec *chip, const struct frame *frame, enum die die)
{
	double share = color_share(&frame->color, die);

	/* With one intensity for the whole chip, a die is on or off: whichever is nearer. */
	if (!(chip->type->traits & TRAIT_LED_CURRENTS))
		share = share > 0.5;
	return frame->empty ? 0 : chip_spec_step(chip, frame->brightness * share);
}

void paint(const struct canvas *canvas, const struct wiring *wiring, const struct frame *frame,
	   bool chip_blinks)
{
	struct chip_image *image = NULL;
	unsigned step = 0;

	for (size_t i = 0; i < wiring->wire_count; i++) {
		const struct wire *wire = &wiring->wires[i];
		uint8_t flags = frame->elements[wire->element];

		if (!image || wire->led.chip != wire[-1].led.chip || wire->die != wire[-1].die) {
			image = canvas->image(canvas->data, wire->led.chip);
			step = die_step(&canvas->chips[wire->led.chip], frame, wire->die);
		}

		bool lit = step && (flags & ELEMENT_LIT) && (!frame->solo || frame->solo == wire);

		image->steps[wire->led.pin] = (uint8_t)step;
		pinset_put(&image->lit, wire->led.pin, lit);
		pinset_put(&image->blinking, wire->led.pin,
			   lit && chip_blinks && (flags & ELEMENT_BLINKS));
	}
}

size_t paint_find_blinker(const struct canvas *canvas, const struct wiring *wiring,
			  const struct frame *frame, enum chip_blink *rate)
{
	size_t blinker = NO_CHIP;

	if (frame->blink_period != BLINK_SLOW && frame->blink_period != BLINK_FAST)
		return NO_CHIP;
	for (size_t i = 0; i < wiring->wire_count; i++) {
		size_t chip = wiring->wires[i].led.chip;

		if (!(frame->elements[wiring->wires[i].element] & ELEMENT_BLINKS))
			continue;
		if (!(canvas->chips[chip].type->traits & TRAIT_BLINKS) ||
		    (blinker != NO_CHIP && chip != blinker))
			return NO_CHIP;
		blinker = chip;
	}
	*rate = frame->blink_period == BLINK_SLOW ? CHIP_BLINK_SLOW : CHIP_BLINK_FAST;
	return blinker;
}
