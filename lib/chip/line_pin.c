#include "lib/chip/line_pin.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/utf8.h"

#define MAX_NUMBER_DIGITS 5

/* A name that ends in a number: "GPIO17", or with no stem an offset. */
struct numbered {
	int stem_length;
	int digits;
	long number;
};

static bool split_number(const char *text, size_t length, struct numbered *name)
{
	size_t stem = length;

	while (stem > 0 && isdigit((unsigned char)text[stem - 1]))
		stem--;
	if (stem == length || stem >= LINE_NAME_SIZE || length - stem > MAX_NUMBER_DIGITS)
		return false;
	*name = (struct numbered){ (int)stem, (int)(length - stem), strtol(text + stem, NULL, 10) };
	return true;
}

/* A name may hold a dash itself, so only one between two like names makes a range. */
static bool split_range(const char *text, struct numbered *first, struct numbered *last)
{
	for (const char *dash = strchr(text, '-'); dash; dash = strchr(dash + 1, '-')) {
		if (split_number(text, (size_t)(dash - text), first) &&
		    split_number(dash + 1, strlen(dash + 1), last) &&
		    first->stem_length == last->stem_length &&
		    strncmp(text, dash + 1, (size_t)first->stem_length) == 0)
			return true;
	}
	return false;
}

static bool add_line(struct chip_spec *spec, const char *name, struct pin_list *list,
		     struct error *error)
{
	char printable[LINE_NAME_SIZE];
	unsigned pin = 0;

	snprintf(printable, sizeof(printable), "%.*s", LINE_NAME_SIZE - 1, name);
	utf8_make_printable(printable);
	if (!*name || strcmp(name, printable) != 0)
		return error_set(error, ERROR_BAD_CONFIG,
				 "a GPIO line goes by its offset, or its name of 1 to %d printable "
				 "characters; gpioinfo lists them",
				 LINE_NAME_SIZE - 1);

	while (pin < spec->line_count && strcmp(spec->lines[pin], name) != 0)
		pin++;
	if (pin == CHIP_MAX_LINES)
		return error_set(error, ERROR_BAD_CONFIG,
				 "a gpio chip takes at most %d lines; add another for the rest",
				 CHIP_MAX_LINES);
	if (pin == spec->line_count)
		memcpy(spec->lines[spec->line_count++], name, strlen(name) + 1);
	list->pins[list->count++] = (uint8_t)pin;
	return true;
}

static bool add_range(struct chip_spec *spec, const char *stem, struct numbered first,
		      struct numbered last, struct pin_list *list, struct error *error)
{
	/* "PA08" keeps its zero; an offset has one spelling, so that a second use shows. */
	int digits = first.stem_length && first.digits == last.digits ? first.digits : 1;

	for (long number = first.number;; number += first.number < last.number ? 1 : -1) {
		char name[2 * LINE_NAME_SIZE];

		snprintf(name, sizeof(name), "%.*s%0*ld", first.stem_length, stem, digits, number);
		if (!add_line(spec, name, list, error))
			return false;
		if (number == last.number)
			return true;
	}
}

bool line_pin_parse(struct chip_spec *spec, const char *text, struct pin_list *list,
		    struct error *error)
{
	unsigned old_count = spec->line_count;
	struct numbered first;
	struct numbered last;

	if (!split_range(text, &first, &last)) {
		if (!split_number(text, strlen(text), &first))
			return add_line(spec, text, list, error);
		last = first;
	}
	if (add_range(spec, text, first, last, list, error))
		return true;
	while (spec->line_count > old_count)
		memset(spec->lines[--spec->line_count], 0, LINE_NAME_SIZE);
	return false;
}
