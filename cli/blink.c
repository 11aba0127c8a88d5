#include "cli/blink.h"

#include <math.h>

#include "lib/base/memory.h"

/* The daemon's shortest. */
#define MIN_PERIOD 0.04

static json_t *darken(const json_t *frame, const json_t *blink)
{
	json_t *dark = must(json_deep_copy(frame));
	json_t *segments = json_object_get(dark, "segments");
	json_t *colons = json_object_get(dark, "colons");
	json_t *mask;
	size_t i;

	json_array_foreach(json_object_get(blink, "segments"), i, mask) {
		json_t *cell = json_array_get(segments, i);

		json_integer_set(cell, json_integer_value(cell) & ~json_integer_value(mask));
	}
	json_array_foreach(json_object_get(blink, "colons"), i, mask)
		if (json_is_true(mask))
			json_array_set_new(colons, i, json_false());
	return dark;
}

json_t *blink_apply(json_t *frame, double now, double *change)
{
	const json_t *blink = json_object_get(frame, "blink");
	double period = json_number_value(json_object_get(blink, "period"));

	if (period < MIN_PERIOD)
		return json_incref(frame);

	double halves = floor(2 * now / period);

	*change = fmin(*change, (halves + 1) * period / 2);
	return fmod(halves, 2) < 1 ? json_incref(frame) : darken(frame, blink);
}
