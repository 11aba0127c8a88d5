/* Chip specs for tests, built from the names that users write. */
#pragma once

#include <string.h>

#include "lib/chip/pin.h"
#include "lib/chip/type.h"
#include "tests/unit/unit.h"

static inline struct chip_spec spec_of(const char *type)
{
	struct chip_spec spec = { .type = chip_type_find(type),
				  .ports = 28,
				  .max_brightness = 100 };

	assert_non_null(spec.type);
	memset(spec.points, PIN_NONE, sizeof(spec.points));
	return spec;
}

static inline struct pin_list pins_of(struct chip_spec *spec, const char *text)
{
	struct pin_list list;
	struct error error;

	if (!pin_parse(spec, text, &list, &error))
		fail_msg("%s: %s", text, error.message);
	return list;
}

static inline unsigned pin_of(struct chip_spec *spec, const char *text)
{
	return pins_of(spec, text).pins[0];
}

/* `words` are pins or ranges, with spaces between. */
static inline void put_pins(struct chip_spec *spec, struct pinset *set, const char *words)
{
	while (*words) {
		char word[PIN_NAME_SIZE] = "";
		size_t length = strcspn(words, " ");

		memcpy(word, words, length);
		words += length + strspn(words + length, " ");

		struct pin_list list = pins_of(spec, word);

		for (size_t i = 0; i < list.count; i++) {
			if (list.pins[i] != PIN_NONE)
				pinset_put(set, list.pins[i], true);
		}
	}
}

/* Keys to ground, as they are by default. */
static inline void put_keys(struct chip_spec *spec, const char *words)
{
	put_pins(spec, &spec->inputs, words);
	put_pins(spec, &spec->active_low, words);
	put_pins(spec, &spec->pulled, words);
}

static inline void put_irq(struct chip_spec *spec)
{
	spec->irq = (struct host_line){ .name = "IRQ" };
}

static inline void assert_mentions(const char *message, const char *part)
{
	if (!message || !strstr(message, part))
		fail_msg("\"%s\" lacks \"%s\"", message ? message : "", part);
}
