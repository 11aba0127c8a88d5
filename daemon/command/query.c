/* The commands that only ask: `get`, `list` and `status`. */
#include "daemon/command/handlers.h"
#include "daemon/core/describe.h"
#include "daemon/value.h"
#include "lib/chip/pin.h"
#include "lib/chip/type.h"

bool handle_get(struct request *request)
{
	enum entity_kind kind = request_field(request, "key") ? ENTITY_KEY : ENTITY_PANEL;

	if (!request_expect(request, FIELDS(entity_kind_name(kind)), false))
		return false;

	struct entity *entity = request_target(request, kind);

	if (!entity)
		return false;
	json_object_update_new(request->reply, describe_state(entity));
	if (kind == ENTITY_PANEL)
		json_object_update_new(request->reply, describe_view(display_of(entity)));
	return true;
}

static json_t *list_panels(const struct config *config)
{
	json_t *panels = json_object();

	for (size_t i = 0; i < config->panel_count; i++) {
		const struct wiring *wiring = &config->panels[i].wiring;
		json_t *cells = json_array();

		for (size_t cell = 0; cell < wiring->cell_count; cell++)
			json_array_append_new(
				cells, json_string(cell_kind_name(wiring->cells[cell].kind)));
		json_object_set_new(panels, config->panels[i].name,
				    json_pack("{so}", "cells", cells));
	}
	return panels;
}

static json_t *list_pin(const struct config *config, struct chip_pin pin)
{
	const struct chip_spec *chip = &config->chips[pin.chip];
	char name[PIN_NAME_SIZE];

	return json_pack("{ss++}", "pin", chip->name, ":", pin_name(chip, pin.pin, name));
}

bool handle_list(struct request *request)
{
	const struct config *config = request->core->config;

	if (!request_expect(request, FIELDS(NULL), false))
		return false;

	json_t *keys = json_object();

	for (size_t i = 0; i < config->key_count; i++)
		json_object_set_new(keys, config->keys[i].name,
				    list_pin(config, config->keys[i].pin));
	json_object_update_new(request->reply,
			       json_pack("{so s{} s{} so}", "panels", list_panels(config), "leds",
					 "outputs", "keys", keys));
	return true;
}

static json_t *chip_statuses(const struct core *core)
{
	json_t *chips = json_object();

	for (size_t i = 0; i < core->config->chip_count; i++) {
		const struct chip_spec *spec = &core->config->chips[i];
		struct chip_status status = hardware_chip_status(core->hardware, i);
		json_t *resets = status.resets < 0 ? json_null() : json_integer(status.resets);

		json_object_set_new(chips, spec->name,
				    json_pack("{ss sb ss? so}", "type", spec->type->name, "online",
					      status.health == CHIP_ONLINE, "error", status.error,
					      "resets", resets));
	}
	return chips;
}

static json_t *bus_statuses(const struct core *core)
{
	json_t *buses = json_object();
	struct bus_status bus;

	for (size_t i = 0; hardware_bus_status(core->hardware, i, &bus); i++)
		json_object_set_new(buses, bus.device,
				    json_pack("{sI sI sI}", "transfers", (json_int_t)bus.transfers,
					      "bytes", (json_int_t)bus.bytes, "errors",
					      (json_int_t)bus.errors));
	return buses;
}

bool handle_status(struct request *request)
{
	const struct core *core = request->core;
	usec_t uptime = schedule_now(core->schedule).mono - core->started;

	if (!request_expect(request, FIELDS(NULL), false))
		return false;
	json_object_update_new(request->reply,
			       json_pack("{ss so s{sb} so so}", "version", PACKAGE_VERSION,
					 "uptime", value_from_seconds(uptime - uptime % MSEC),
					 "mqtt", "connected", core->mqtt_connected, "chips",
					 chip_statuses(core), "buses", bus_statuses(core)));
	return true;
}
