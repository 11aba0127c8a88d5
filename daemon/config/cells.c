/* A panel's "cells": the wiring language. */
#include <assert.h>
#include <stdlib.h>

#include "daemon/config/pins.h"
#include "daemon/config/sections.h"
#include "daemon/value.h"

#define COLON_MAX_LEDS 2

/* One entry of "cells": LEDs to deal out over cells of one kind. */
struct run {
	enum cell_kind kind;
	unsigned count;
	struct chip_pin *leds; /* PIN_NONE where a segment is not wired */
	size_t led_count;
	size_t capacity;
};

static void add_led(struct run *run, struct chip_pin led)
{
	if (run->led_count == run->capacity) {
		run->capacity = run->capacity * 2 + DIGIT_PINS;
		run->leds = xreallocarray(run->leds, run->capacity, sizeof(*run->leds));
	}
	run->leds[run->led_count++] = led;
}

/* Claiming as it goes keeps a run no longer than the chips have LEDs. */
static bool add_leds(struct loader *loader, struct run *run, const struct named_pins *pins)
{
	for (size_t i = 0; i < pins->list.count; i++) {
		uint8_t pin = pins->list.pins[i];

		add_led(run, (struct chip_pin){ pins->chip, pin });
		if (pin != PIN_NONE)
			pinset_put(&pins->spec->leds, pin, true);
	}
	return pins_claim(loader, pins);
}

static bool read_leds(struct loader *loader, const struct node *node, void *target)
{
	for (const struct node *item = node_first_item(node); item;
	     item = node_next_item(node, item)) {
		struct named_pins pins;

		if (json_is_null(item->value))
			add_led(target, (struct chip_pin){ .pin = PIN_NONE });
		else if (!pins_read(loader, item, &pins) || !add_leds(loader, target, &pins))
			return false;
	}
	return true;
}

static bool read_kind(struct loader *loader, const struct node *node, void *target)
{
	static const enum cell_kind kinds[] = { CELL_7SEG, CELL_14SEG, CELL_16SEG, CELL_COLON };
	const char *names[COUNT_OF(kinds)];
	unsigned index;

	for (size_t i = 0; i < COUNT_OF(kinds); i++)
		names[i] = cell_kind_name(kinds[i]);
	if (!value_word(node->value, names, COUNT_OF(kinds), &index, loader->error))
		return false;
	*(enum cell_kind *)target = kinds[index];
	return true;
}

static bool read_count(struct loader *loader, const struct node *node, void *target)
{
	return field_unsigned(loader, node, 1, UINT16_MAX, target);
}

static const struct field fields[] = {
	{ "kind", read_kind, .offset = offsetof(struct run, kind) },
	{ "count", read_count, .offset = offsetof(struct run, count) },
	{ "leds", read_leds, .missing = "\"a:P4-P11\"" },
};

static bool read_long_form(struct loader *loader, const struct node *node, struct run *run)
{
	if (!form_read(loader, node, FORM("cell", fields), run))
		return false;

	bool colon = run->kind == CELL_COLON;
	size_t most = run->count * (size_t)(colon ? COLON_MAX_LEDS : cell_kind_segments(run->kind));
	size_t fewest = most - run->count;

	if (run->led_count == most || run->led_count == fewest)
		return true;
	return loader_refuse(loader, node_member(node, "leds"),
			     "%u %s %s %zu or%s %zu LEDs, not %zu; "
			     "check \"count\", and write null for one that is not wired",
			     run->count, cell_kind_name(run->kind),
			     run->count == 1 ? "cell takes" : "cells take", fewest,
			     colon ? "" : ", with points,", most, run->led_count);
}

static bool read_digits(struct loader *loader, const struct node *node, struct run *run)
{
	struct named_pins pins;

	if (!json_is_string(node->value))
		return value_refuse(
			node->value,
			"digits such as \"a:D0-D3\", or { \"kind\": ..., \"leds\": ... }",
			loader->error);
	if (!pins_read(loader, node, &pins))
		return false;
	if (!pins.list.digits) {
		error_set(loader->error, ERROR_BAD_CONFIG,
			  "only whole digits make cells by themselves; "
			  "write { \"kind\": \"7seg\", \"leds\": ... }");
		return pins_blame(loader, node);
	}
	run->count = (unsigned)(pins.list.count / DIGIT_PINS);
	return add_leds(loader, run, &pins);
}

static void deal(const struct run *run, struct wiring *wiring)
{
	assert(run->count > 0);

	size_t each = run->led_count / run->count;

	for (size_t i = 0; i < run->led_count; i++) {
		if (i % each == 0)
			wiring_add_cell(wiring, run->kind, 0);
		if (run->leds[i].pin != PIN_NONE)
			wiring_connect(wiring, run->kind == CELL_COLON ? 0 : i % each, run->leds[i],
				       DIE_PLAIN);
	}
}

bool cells_read(struct loader *loader, const struct node *node, void *target)
{
	struct wiring *wiring = target;

	for (const struct node *item = node_first_item(node); item;
	     item = node_next_item(node, item)) {
		struct run run = { .kind = CELL_7SEG, .count = 1 };
		bool valid = json_is_object(item->value) ? read_long_form(loader, item, &run)
							 : read_digits(loader, item, &run);

		if (valid)
			deal(&run, wiring);
		free(run.leds);
		if (!valid)
			return loader_blame(loader, item);
	}
	return wiring->cell_count > wiring->colon_count ||
	       loader_refuse(loader, node, "a panel needs a cell that is not a colon");
}
