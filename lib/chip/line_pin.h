/* The host's GPIO lines as pins. */
#pragma once

#include "lib/chip/pin.h"

/*
 * Appends a line, or a range such as "GPIO5-GPIO8", to the list and adds new lines to the spec,
 * which an error leaves as it was. Names keep their case: the kernel tells them apart by it.
 */
bool line_pin_parse(struct chip_spec *spec, const char *text, struct pin_list *list,
		    struct error *error);
