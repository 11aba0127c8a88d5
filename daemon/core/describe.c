#include "daemon/core/describe.h"

#include <stdlib.h>

#include "daemon/command/page_fields.h"
#include "daemon/core/key.h"
#include "daemon/value.h"

static void describe_panel(const struct display *display, json_t *state)
{
	const struct settings *main_page = panel_settings(display->panel);
	bool has_text = main_page->content.kind == CONTENT_TEXT;

	json_object_set_new(state, "text", json_string(has_text ? main_page->content.text : ""));
	json_object_set_new(state, "blink", page_field_write("blink", main_page));
	json_object_set_new(state, "power", json_boolean(panel_power(display->panel)));
	json_object_set_new(state, "brightness",
			    value_from_number(panel_brightness(display->panel)));
	json_object_set_new(state, "online", json_boolean(!display_offline_chip(display)));
	json_object_set_new(state, "pages",
			    json_pack("{so}", "main", page_fields_write(main_page)));
	json_object_set_new(state, "notifications", json_array());
}

json_t *describe_state(struct entity *entity)
{
	json_t *state = json_pack("{ss}", entity_kind_name(entity->kind), entity->name);

	if (entity->kind == ENTITY_PANEL)
		describe_panel(display_of(entity), state);
	else
		json_object_set_new(state, "pressed", json_boolean(key_is_pressed(key_of(entity))));
	return state;
}

static void describe_cells(const struct display *display, json_t *object)
{
	const struct wiring *wiring = &display->config->wiring;
	json_t *segments = json_array();
	json_t *colons = json_array();

	for (size_t i = 0; i < wiring->cell_count; i++) {
		uint64_t bits = frame_cell_bits(&display->frame, &wiring->cells[i]);

		if (wiring->cells[i].kind == CELL_COLON)
			json_array_append_new(colons, json_boolean(bits));
		else
			json_array_append_new(segments, json_integer((json_int_t)bits));
	}
	json_object_set_new(object, "segments", segments);
	json_object_set_new(object, "colons", colons);
}

json_t *describe_view(struct display *display)
{
	display_draw(display);

	char *showing = panel_showing(display->panel, schedule_now(display->core->schedule));
	json_t *view = json_pack("{ss ss}", "page", "main", "showing", showing);

	free(showing);
	describe_cells(display, view);
	return view;
}

json_t *describe_frame(const struct display *display)
{
	json_t *frame = json_pack("{ss}", "panel", display->entity.name);

	describe_cells(display, frame);
	json_object_set_new(frame, "brightness", value_from_number(display->frame.brightness));
	return frame;
}
