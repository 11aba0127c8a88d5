#include "tests/emulator/server/sight.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/memory.h"

static void store(struct world *world, const char *name, const char *words)
{
	const char *old = json_string_value(json_object_get(world->sights, name));

	if (old && strcmp(old, words) == 0)
		return;
	json_object_set_new(world->sights, name, json_string(words));
	if (world->keep_journals)
		journal_add(&world->history,
			    xasprintf("%" PRId64 "|%s|%s", world->now, name, words));
}

static const char *level_word(enum level level)
{
	return level == LEVEL_FLOATING ? "" : level == LEVEL_HIGH ? "=H" : "=L";
}

static void describe_output(FILE *out, const struct model *model, const char *pin)
{
	enum level level = model_output(model, pin);

	if (level != LEVEL_FLOATING)
		fprintf(out, "%s%s ", pin, level_word(level));
}

static void describe_outputs(FILE *out, const struct world_chip *chip)
{
	const char *type = chip->wiring.type;
	char pin[8];

	if (strcmp(type, "max6959") == 0)
		describe_output(out, chip->model, "OUT");
	if (strcmp(type, "max6956") != 0 && strcmp(type, "max6957") != 0)
		return;
	for (unsigned port = chip->wiring.ports == 20 ? 12 : 4; port <= 31; port++) {
		snprintf(pin, sizeof(pin), "P%u", port);
		describe_output(out, chip->model, pin);
	}
}

void sight_update(struct world *world, const struct world_chip *chip)
{
	struct model_led leds[MODEL_MAX_LEDS];
	size_t count = model_leds(chip->model, leds);
	char *words;
	size_t size;
	FILE *out = must(open_memstream(&words, &size));

	for (size_t i = 0; i < count; i++)
		fprintf(out, "%s=%u%s ", leds[i].pin, leds[i].step,
			!leds[i].blinking ? ""
			: leds[i].on	  ? "+"
					  : "-");
	describe_outputs(out, chip);
	fclose(out);
	store(world, chip->wiring.name, words);
	free(words);
}

void sight_note_chips(struct world *world, const char *device)
{
	if (!world->keep_journals)
		return;
	for (const struct world_chip *chip = world->chips; chip; chip = chip->next)
		if (!device || strcmp(chip->wiring.device, device) == 0)
			sight_update(world, chip);
}

void sight_note_line(struct world *world, const char *line, enum level level)
{
	char *name = xasprintf("@%s", line);

	store(world, name, level_word(level));
	free(name);
}
