#include "lib/panel/panel.h"

#include <stdlib.h>
#include <string.h>

#include "lib/base/memory.h"
#include "lib/panel/page.h"

struct panel {
	const struct wiring *wiring;
	struct page *main;
	bool power;
	double brightness;
};

struct panel *panel_new(const struct wiring *wiring)
{
	struct panel *panel = xcalloc(1, sizeof(*panel));

	*panel = (struct panel){
		.wiring = wiring,
		.main = page_new(wiring),
		.power = true,
		.brightness = 100,
	};
	return panel;
}

void panel_free(struct panel *panel)
{
	if (!panel)
		return;
	page_free(panel->main);
	free(panel);
}

void panel_set(struct panel *panel, const struct settings_change *change, struct instant now)
{
	page_set(panel->main, change, now);
}

const struct settings *panel_settings(const struct panel *panel)
{
	return page_settings(panel->main);
}

void panel_set_power(struct panel *panel, bool power)
{
	panel->power = power;
}

bool panel_power(const struct panel *panel)
{
	return panel->power;
}

void panel_set_brightness(struct panel *panel, double percent)
{
	panel->brightness = percent;
}

double panel_brightness(const struct panel *panel)
{
	return panel->brightness;
}

const char *panel_missing_glyphs(const struct panel *panel)
{
	return page_missing_glyphs(panel->main);
}

char *panel_showing(const struct panel *panel, struct instant now)
{
	(void)now;
	return xstrdup(page_text(panel->main));
}

usec_t panel_render(const struct panel *panel, struct instant now, struct frame *out)
{
	memset(out->elements, 0, panel->wiring->element_count);
	out->brightness = panel->power ? panel->brightness : 0;
	out->empty = page_is_empty(panel->main);
	out->blink_period = 0;
	out->color = page_settings(panel->main)->color;
	out->solo = NULL;
	return out->brightness > 0 ? page_draw(panel->main, now, out) : TIME_NEVER;
}
