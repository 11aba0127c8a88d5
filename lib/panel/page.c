#include "lib/panel/page.h"

#include <assert.h>
#include <stdlib.h>

#include "lib/base/memory.h"
#include "lib/panel/layout.h"

struct page {
	const struct wiring *wiring;
	struct settings settings;
	struct layout *layout;
	usec_t scroll_start;
};

struct scroll_position {
	size_t step;
	usec_t until;
};

struct page *page_new(const struct wiring *wiring)
{
	struct page *page = xcalloc(1, sizeof(*page));

	page->wiring = wiring;
	page->settings = settings_default();
	page->layout = layout_new(wiring);
	return page;
}

void page_free(struct page *page)
{
	if (!page)
		return;
	settings_clear(&page->settings);
	layout_free(page->layout);
	free(page);
}

/* Returns whether the text changed. */
static bool lay_out(struct page *page)
{
	const struct content *content = &page->settings.content;
	const char *text = content->kind == CONTENT_TEXT && content->text ? content->text : "";

	return layout_set(page->layout, text, page->settings.align, ALIGN_LEFT);
}

static bool scroll_alike(const struct settings *a, const struct settings *b)
{
	return a->scroll == b->scroll && a->scroll_step == b->scroll_step &&
	       a->scroll_pause == b->scroll_pause;
}

void page_set(struct page *page, const struct settings_change *change, struct instant now)
{
	const unsigned placing = SETTING_BIT(SETTING_CONTENT) | SETTING_BIT(SETTING_ALIGN);
	const struct settings before = page->settings;

	settings_apply(&page->settings, change);
	assert(page->settings.scroll_step > 0);

	bool new_text = (change->named & placing) && lay_out(page);

	if (new_text || !scroll_alike(&before, &page->settings))
		page->scroll_start = now.mono;
}

const struct settings *page_settings(const struct page *page)
{
	return &page->settings;
}

bool page_is_empty(const struct page *page)
{
	return page->settings.content.kind != CONTENT_SEGMENTS && *page_text(page) == '\0';
}

const char *page_text(const struct page *page)
{
	return layout_text(page->layout);
}

const char *page_missing_glyphs(const struct page *page)
{
	return layout_missing_glyphs(page->layout);
}

static struct scroll_position scroll_position(const struct page *page, usec_t now)
{
	const struct settings *settings = &page->settings;
	usec_t steps = (usec_t)layout_steps(page->layout);

	if (steps == 1 || settings->scroll == SCROLL_OFF)
		return (struct scroll_position){ 0, TIME_NEVER };

	/* However short the pause, the start shows for as long as any other step. */
	usec_t step = settings->scroll_step;
	usec_t pause = settings->scroll_pause > step ? settings->scroll_pause : step;
	usec_t elapsed = now > page->scroll_start ? now - page->scroll_start : 0;
	usec_t moving = elapsed % (pause + (steps - 1) * step) - pause;

	if (moving < 0)
		return (struct scroll_position){ 0, now - moving };
	return (struct scroll_position){ (size_t)(1 + moving / step), now + step - moving % step };
}

static usec_t draw_text(const struct page *page, struct instant now, struct frame *out)
{
	struct scroll_position position = scroll_position(page, now.mono);
	bool colons_blink = page->settings.blink && page->settings.blink_colons;

	layout_draw(page->layout, position.step, colons_blink ? ELEMENT_BLINKS : 0, out);
	return position.until;
}

static void draw_segments(const struct page *page, struct frame *out)
{
	const struct content *content = &page->settings.content;
	size_t number = 0;
	size_t colon = 0;

	for (size_t i = 0; i < page->wiring->cell_count; i++) {
		const struct cell *cell = &page->wiring->cells[i];
		uint64_t bits = 0;

		if (cell->kind == CELL_COLON)
			bits = selection_has(&page->settings.colons, colon++);
		else if (number < content->segment_count)
			bits = content->segments[number++];
		frame_mark(out, cell, bits, ELEMENT_LIT);
	}
}

static void mark_blinking(const struct page *page, struct frame *out)
{
	const struct settings *settings = &page->settings;
	size_t number = 0;

	for (size_t i = 0; i < page->wiring->cell_count; i++) {
		const struct cell *cell = &page->wiring->cells[i];
		bool blinks = cell->kind == CELL_COLON
				      ? settings->blink_colons
				      : selection_has(&settings->blink_cells, number++);

		for (size_t element = 0; blinks && element < cell->size; element++)
			out->elements[cell->first + element] |= ELEMENT_BLINKS;
	}
	out->blink_period = settings->blink;
}

usec_t page_draw(const struct page *page, struct instant now, struct frame *out)
{
	usec_t until = TIME_NEVER;

	if (page->settings.content.kind == CONTENT_SEGMENTS)
		draw_segments(page, out);
	else
		until = draw_text(page, now, out);
	if (page->settings.blink)
		mark_blinking(page, out);
	frame_finish(out, page->wiring);
	return until;
}
