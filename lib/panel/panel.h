/* A panel's state: what clients have set, and what that looks like at any time. */
#pragma once

#include "lib/panel/frame.h"
#include "lib/panel/settings.h"

struct panel;

/* Borrows the wiring. Starts empty, on, at full brightness. */
struct panel *panel_new(const struct wiring *wiring);
void panel_free(struct panel *panel);

/* Changes page `main`. The change has been validated, so this cannot fail. */
void panel_set(struct panel *panel, const struct settings_change *change, struct instant now);
const struct settings *panel_settings(const struct panel *panel);

void panel_set_power(struct panel *panel, bool power);
bool panel_power(const struct panel *panel);
void panel_set_brightness(struct panel *panel, double percent);
double panel_brightness(const struct panel *panel);

/* The characters of page `main` that have no glyph, each once and only the first few; or "". */
const char *panel_missing_glyphs(const struct panel *panel);

/* What is on view as text, unscrolled. The caller frees it. */
char *panel_showing(const struct panel *panel, struct instant now);

/*
 * Draws what the panel shows at `now`, in the lit half of any blink (see frame_blink). Returns when
 * that next changes, or TIME_NEVER.
 */
usec_t panel_render(const struct panel *panel, struct instant now, struct frame *out);
