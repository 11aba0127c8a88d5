/* The `set` command. */
#include <string.h>

#include "daemon/command/handlers.h"
#include "daemon/command/page_fields.h"
#include "daemon/core/display.h"
#include "daemon/value.h"

static bool read_page_name(struct request *request)
{
	const json_t *value = request_field(request, "page");
	char name[NAME_SIZE];

	if (!value)
		return true;
	if (!value_name(value, name, &request->error))
		return request_blame(request, "page");
	return strcmp(name, "main") == 0 ||
	       error_set(&request->error, ERROR_UNSUPPORTED, "a panel has only the page \"main\"");
}

static bool read_settings(struct request *request, const struct display *display,
			  struct settings_change *change)
{
	const char *name;
	json_t *value;

	json_object_foreach(request->fields, name, value) {
		if (page_field_exists(name) &&
		    !page_field_read(name, value, &display->config->wiring, change,
				     &request->error))
			return request_blame(request, name);
	}
	return true;
}

static bool read_power(struct request *request, bool *power)
{
	const json_t *value = request_field(request, "power");

	if (json_is_null(value))
		*power = true;
	else if (value && !value_switch(value, power, &request->error))
		return request_blame(request, "power");
	return true;
}

static bool read_brightness(struct request *request, double fallback, double *brightness)
{
	const json_t *value = request_field(request, "brightness");

	if (json_is_null(value))
		*brightness = fallback;
	else if (value && !value_number(value, 0, 100, brightness, &request->error))
		return request_blame(request, "brightness");
	return true;
}

static void warn_of_losses(struct request *request, const struct display *display,
			   const struct settings_change *change)
{
	const struct entity *chip = display_offline_chip(display);
	const char *missing = panel_missing_glyphs(display->panel);

	if ((change->named & SETTING_BIT(SETTING_CONTENT)) && *missing)
		request_warn(request, "no glyph for \"%s\"", missing);
	if (chip)
		request_warn(request, "chip \"%s\" is offline", chip->name);
}

bool handle_set(struct request *request)
{
	if (!request_expect(request, FIELDS("panel", "page", "power", "brightness"), true))
		return false;

	struct display *display = display_of(request_target(request, ENTITY_PANEL));

	if (!display)
		return false;

	struct settings_change change = { .to = settings_default() };
	bool power = panel_power(display->panel);
	double brightness = panel_brightness(display->panel);
	bool valid = read_page_name(request) && read_settings(request, display, &change) &&
		     read_power(request, &power) &&
		     read_brightness(request, display->config->brightness, &brightness);

	if (valid) {
		panel_set(display->panel, &change, schedule_now(request->core->schedule));
		panel_set_power(display->panel, power);
		panel_set_brightness(display->panel, brightness);
		display_changed(display);
		warn_of_losses(request, display, &change);
	}
	settings_clear(&change.to);
	return valid;
}
