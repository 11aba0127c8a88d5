#include "daemon/core/core.h"

#include <stdlib.h>

#include "daemon/core/chip_control.h"
#include "daemon/core/display.h"
#include "daemon/core/key.h"
#include "daemon/core/output.h"
#include "lib/base/memory.h"

static const struct {
	size_t count_offset; /* in struct config */
	struct entity *(*create)(struct core *core, size_t index);
	void (*destroy)(struct entity *entity);
} kinds[ENTITY_KIND_COUNT] = {
	[ENTITY_CHIP] = { offsetof(struct config, chip_count), chip_control_new,
			  chip_control_free },
	[ENTITY_PANEL] = { offsetof(struct config, panel_count), display_new_panel, display_free },
	[ENTITY_LED] = { offsetof(struct config, led_count), display_new_led, display_free },
	[ENTITY_OUTPUT] = { offsetof(struct config, output_count), output_new, output_free },
	[ENTITY_KEY] = { offsetof(struct config, key_count), key_new, key_free },
};

static void create_entities(struct core *core)
{
	for (unsigned kind = 0; kind < ENTITY_KIND_COUNT; kind++) {
		struct roster *roster = &core->rosters[kind];
		const void *count = (const char *)core->config + kinds[kind].count_offset;

		roster_init(roster, kind, *(const size_t *)count);
		for (size_t i = 0; i < roster->count; i++)
			roster->all[i] = kinds[kind].create(core, i);
		roster_sort(roster);
	}
}

static void destroy_entities(struct core *core)
{
	for (unsigned kind = ENTITY_KIND_COUNT; kind-- > 0;) {
		struct roster *roster = &core->rosters[kind];

		for (size_t i = 0; i < roster->count; i++)
			kinds[kind].destroy(roster->all[i]);
		roster_clear(roster);
	}
}

static void on_key_read(void *data, struct chip_pin pin, bool pressed, usec_t when)
{
	struct core *core = data;

	for (size_t i = 0; i < core->config->key_count; i++) {
		struct chip_pin wired = core->config->keys[i].pin;

		if (wired.chip == pin.chip && wired.pin == pin.pin)
			key_read(key_of(core->rosters[ENTITY_KEY].all[i]), pressed, when);
	}
}

static void on_chip_changed(void *data, size_t chip)
{
	struct core *core = data;
	const struct entity *entity = core->rosters[ENTITY_CHIP].all[chip];
	struct chip_status status = hardware_chip_status(core->hardware, chip);
	bool online = status.health == CHIP_ONLINE;

	core_publish(core, EVENT_CHIP, entity,
		     json_pack("{ss sb ss*}", "chip", entity->name, "online", online, "error",
			       status.error));
	for (size_t i = 0; i < core->config->panel_count; i++)
		reporter_touch(&display_of(core->rosters[ENTITY_PANEL].all[i])->reporter);
	for (size_t i = 0; i < core->config->key_count && !online; i++) {
		if (core->config->keys[i].pin.chip == chip)
			key_abandon(key_of(core->rosters[ENTITY_KEY].all[i]));
	}
}

struct core *core_new(const struct config *config, struct schedule *schedule, enum chip_mode mode)
{
	struct core *core = xcalloc(1, sizeof(*core));
	struct hardware_listener listener = {
		.key_read = on_key_read,
		.chip_changed = on_chip_changed,
		.data = core,
	};

	core->config = config;
	core->schedule = schedule;
	core->simulated = mode == CHIPS_SIMULATED;
	core->started = schedule_now(schedule).mono;
	core->hardware = mode == CHIPS_NONE ? hardware_new_detached()
					    : hardware_new(core->simulated, &listener);
	hardware_configure(core->hardware, config->chips, config->chip_count, config->verify);
	create_entities(core);
	return core;
}

void core_free(struct core *core)
{
	if (!core)
		return;
	destroy_entities(core);
	hardware_free(core->hardware, core->config->blank_on_exit);
	free(core);
}

void core_reconfigure(struct core *core, const struct config *config)
{
}

void core_draw(struct core *core)
{
	while (!LIST_EMPTY(&core->stale_displays))
		display_draw(LIST_FIRST(&core->stale_displays));
	hardware_commit(core->hardware);
}

void core_turn(struct core *core)
{
	/* The LEDs come first: an alarm may have a state to publish. */
	core_draw(core);
	schedule_run(core->schedule);
	core_draw(core);
}

void core_wind_down(struct core *core)
{
	for (size_t i = 0; i < core->config->output_count; i++)
		output_end_pulse(output_of(core->rosters[ENTITY_OUTPUT].all[i]));
}

void core_redraw(struct core *core)
{
	for (size_t i = 0; i < core->config->panel_count; i++)
		display_changed(display_of(core->rosters[ENTITY_PANEL].all[i]));
	for (size_t i = 0; i < core->config->led_count; i++)
		display_changed(display_of(core->rosters[ENTITY_LED].all[i]));
}

void core_publish(struct core *core, enum event_type type, const struct entity *source,
		  json_t *fields)
{
	hub_publish(&core->hub, NULL, type, source, fields, schedule_now(core->schedule).wall);
}
