/* One thing that a panel can show: its settings, their layout, and how far it has scrolled. */
#pragma once

#include "lib/panel/frame.h"
#include "lib/panel/settings.h"

struct page;

/* Borrows the wiring. Starts empty. */
struct page *page_new(const struct wiring *wiring);
void page_free(struct page *page);

/* The scroll starts again only if the text, or the way that it scrolls, is no longer the same. */
void page_set(struct page *page, const struct settings_change *change, struct instant now);
const struct settings *page_settings(const struct page *page);

bool page_is_empty(const struct page *page);

/* Its content as text, unscrolled; "" for raw segments. Both last until the next page_set. */
const char *page_text(const struct page *page);
const char *page_missing_glyphs(const struct page *page);

/* Draws on a dark frame. Returns when the picture next changes, or TIME_NEVER. */
usec_t page_draw(const struct page *page, struct instant now, struct frame *out);
