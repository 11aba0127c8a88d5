/* The `set` command. */
#include <string.h>

#include "daemon/command/handlers.h"
#include "daemon/command/page_fields.h"
#include "daemon/core/display.h"
#include "daemon/core/output.h"
#include "daemon/value.h"

#define MIN_PULSE_SECONDS 0.001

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
	const char *missing = panel_missing_glyphs(display->panel);

	if ((change->named & SETTING_BIT(SETTING_CONTENT)) && *missing)
		request_warn(request, "no glyph for \"%s\"", missing);
	request_warn_if_offline(request, display_offline_chip(display));
}

static bool set_display(struct request *request, enum entity_kind kind)
{
	struct display *display = display_of(request_target(request, kind));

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

static bool set_output(struct request *request)
{
	struct output *output = output_of(request_target(request, ENTITY_OUTPUT));
	const json_t *value = request_field(request, "power");
	usec_t pulse = 0;
	bool power = true;

	if (!output || !request_seconds(request, "pulse", MIN_PULSE_SECONDS, &pulse))
		return false;
	if (!value && !pulse)
		return true;
	if (json_is_null(value))
		power = output->config->initial;
	else if (!read_power(request, &power))
		return false;
	if (pulse && !power)
		return error_set(&request->error, ERROR_BAD_VALUE,
				 "a pulse switches on and then off: leave out \"power\"");
	if (!output_set(output, power, pulse))
		return error_set(&request->error, ERROR_TOO_LARGE,
				 "too many changes are waiting for the output's bus");
	request_warn_if_offline(request,
				request->core->rosters[ENTITY_CHIP].all[output->config->pin.chip]);
	return true;
}

bool handle_set(struct request *request)
{
	enum entity_kind kind = request_target_kind(request);

	if (kind == ENTITY_OUTPUT)
		return request_expect(request, FIELDS("output", "power", "pulse"), false) &&
		       set_output(request);
	if (kind == ENTITY_LED)
		return request_expect(request,
				      FIELDS("led", "power", "brightness", "blink", "color"),
				      false) &&
		       set_display(request, ENTITY_LED);
	return request_expect(request, FIELDS("panel", "page", "power", "brightness"), true) &&
	       set_display(request, ENTITY_PANEL);
}
