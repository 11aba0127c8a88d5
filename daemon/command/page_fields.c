#include "daemon/command/page_fields.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/value.h"
#include "lib/base/memory.h"
#include "lib/base/utf8.h"

/* Anything faster is a blur, and only loads the bus. */
#define MIN_STEP_SECONDS 0.02

struct reading {
	const json_t *value; /* never null: that is handled for all fields alike */
	const struct wiring *wiring;
	struct settings *to;
	struct error *error;
};

struct page_field {
	const char *name;
	enum setting setting;
	enum content_kind content;
	bool (*read)(const struct reading *reading);
	json_t *(*write)(const struct settings *settings);
};

static size_t numbered_cells(const struct wiring *wiring)
{
	return wiring->cell_count - wiring->colon_count;
}

static bool read_text(const struct reading *in)
{
	in->to->content.text = value_text(in->value, in->error);
	if (!in->to->content.text)
		return false;
	if (utf8_length(in->to->content.text) > TEXT_MAX_CHARACTERS)
		return error_set(in->error, ERROR_TOO_LARGE, "at most %d characters",
				 TEXT_MAX_CHARACTERS);
	return true;
}

static json_t *write_text(const struct settings *settings)
{
	return json_string(settings->content.text);
}

static bool read_segments(const struct reading *in)
{
	struct content *content = &in->to->content;
	size_t count = json_array_size(in->value);
	const struct cell *cell = in->wiring->cells;

	if (!json_is_array(in->value))
		return value_refuse(in->value, "a list with an integer for each cell", in->error);
	if (count > numbered_cells(in->wiring))
		return error_set(in->error, ERROR_BAD_VALUE, "%zu values for %zu cells", count,
				 numbered_cells(in->wiring));
	content->segments = xcalloc(count, sizeof(*content->segments));
	content->segment_count = count;
	for (size_t i = 0; i < count; i++, cell++) {
		int64_t bits;

		while (cell->kind == CELL_COLON)
			cell++;

		int64_t all = cell->size < 63 ? ((int64_t)1 << cell->size) - 1 : INT64_MAX;

		if (!value_integer(json_array_get(in->value, i), 0, all, &bits, in->error))
			return error_prefix(in->error, "cell %zu: ", i);
		content->segments[i] = (uint64_t)bits;
	}
	return true;
}

static json_t *write_segments(const struct settings *settings)
{
	json_t *list = json_array();

	for (size_t i = 0; i < settings->content.segment_count; i++)
		json_array_append_new(list,
				      json_integer((json_int_t)settings->content.segments[i]));
	return list;
}

static bool read_colons(const struct reading *in)
{
	struct selection *colons = &in->to->colons;
	size_t count = json_array_size(in->value);

	if (!json_is_array(in->value))
		return value_switch(in->value, &colons->all, in->error);
	if (count > in->wiring->colon_count)
		return error_set(in->error, ERROR_BAD_VALUE, "%zu values for %zu colons", count,
				 in->wiring->colon_count);
	*colons = (struct selection){ .flags = xcalloc(count, sizeof(bool)), .count = count };
	for (size_t i = 0; i < count; i++) {
		if (!value_switch(json_array_get(in->value, i), &colons->flags[i], in->error))
			return false;
	}
	return true;
}

static json_t *write_colons(const struct settings *settings)
{
	if (!settings->colons.flags)
		return json_boolean(settings->colons.all);

	json_t *list = json_array();

	for (size_t i = 0; i < settings->colons.count; i++)
		json_array_append_new(list, json_boolean(settings->colons.flags[i]));
	return list;
}

static const char *const align_words[] = { "left", "right", "center" };

static bool read_align(const struct reading *in)
{
	unsigned word;

	if (!value_word(in->value, align_words, COUNT_OF(align_words), &word, in->error))
		return false;
	in->to->align = ALIGN_LEFT + word;
	return true;
}

static json_t *write_align(const struct settings *settings)
{
	return json_string(align_words[settings->align - ALIGN_LEFT]);
}

static const char *const scroll_words[] = {
	[SCROLL_LOOP] = "loop",
	[SCROLL_BOUNCE] = "bounce",
	[SCROLL_OFF] = "off",
};

static bool read_scroll(const struct reading *in)
{
	unsigned word;

	if (!value_word(in->value, scroll_words, COUNT_OF(scroll_words), &word, in->error))
		return false;
	in->to->scroll = word;
	return true;
}

static json_t *write_scroll(const struct settings *settings)
{
	return json_string(scroll_words[settings->scroll]);
}

static bool read_scroll_step(const struct reading *in)
{
	return value_seconds(in->value, MIN_STEP_SECONDS, MAX_SECONDS, &in->to->scroll_step,
			     in->error);
}

static json_t *write_scroll_step(const struct settings *settings)
{
	return value_from_seconds(settings->scroll_step);
}

static bool read_scroll_pause(const struct reading *in)
{
	return value_seconds(in->value, 0, MAX_SECONDS, &in->to->scroll_pause, in->error);
}

static json_t *write_scroll_pause(const struct settings *settings)
{
	return value_from_seconds(settings->scroll_pause);
}

static const struct {
	const char *word;
	usec_t period;
} blink_rates[] = { { "off", 0 }, { "slow", BLINK_SLOW }, { "fast", BLINK_FAST } };

static bool read_blink(const struct reading *in)
{
	usec_t *period = &in->to->blink;

	for (size_t i = 0; i < COUNT_OF(blink_rates); i++) {
		if (value_is_word(in->value, blink_rates[i].word)) {
			*period = blink_rates[i].period;
			return true;
		}
	}
	if (value_seconds(in->value, 0, MAX_SECONDS, period, in->error) &&
	    (*period == 0 || *period >= usec_from_seconds(2 * MIN_STEP_SECONDS))) {
		in->to->blink_in_words = *period == 0;
		return true;
	}
	return value_refuse(in->value, "\"off\", \"slow\", \"fast\" or a period from 0.04 seconds",
			    in->error);
}

static json_t *write_blink(const struct settings *settings)
{
	for (size_t i = 0; i < COUNT_OF(blink_rates); i++) {
		if (settings->blink_in_words && settings->blink == blink_rates[i].period)
			return json_string(blink_rates[i].word);
	}
	return value_from_seconds(settings->blink);
}

static bool read_blink_cell(const struct reading *in, const json_t *value)
{
	struct selection *cells = &in->to->blink_cells;
	int64_t cell;

	if (value_is_word(value, "colon")) {
		in->to->blink_colons = true;
		return true;
	}
	if (!value_integer(value, 0, (int64_t)cells->count - 1, &cell, in->error))
		return error_append(in->error, " (\"colon\" stands for the colons)");
	cells->flags[cell] = true;
	return true;
}

static bool read_blink_cells(const struct reading *in)
{
	size_t count = numbered_cells(in->wiring);

	in->to->blink_cells =
		(struct selection){ .flags = xcalloc(count, sizeof(bool)), .count = count };
	in->to->blink_colons = false;
	if (!json_is_array(in->value))
		return read_blink_cell(in, in->value);
	for (size_t i = 0; i < json_array_size(in->value); i++) {
		if (!read_blink_cell(in, json_array_get(in->value, i)))
			return false;
	}
	return true;
}

static json_t *write_blink_cells(const struct settings *settings)
{
	json_t *list = json_array();

	for (size_t i = 0; i < settings->blink_cells.count; i++) {
		if (settings->blink_cells.flags[i])
			json_array_append_new(list, json_integer((json_int_t)i));
	}
	if (settings->blink_colons)
		json_array_append_new(list, json_string("colon"));
	return list;
}

static bool read_color(const struct reading *in)
{
	char word[WORD_SIZE];

	if (value_trim(in->value, word) && color_parse(word, &in->to->color))
		return true;
	value_refuse(in->value, "\"#rrggbb\" or a colour's name", in->error);
	for (size_t i = 0; color_name_at(i); i++)
		error_append(in->error, "%s%s", i ? ", " : "; there are: ", color_name_at(i));
	return false;
}

static json_t *write_color(const struct settings *settings)
{
	return json_string(settings->color.name);
}

static const struct page_field fields[] = {
	{ "text", SETTING_CONTENT, CONTENT_TEXT, read_text, write_text },
	{ "segments", SETTING_CONTENT, CONTENT_SEGMENTS, read_segments, write_segments },
	{ "colons", SETTING_COLONS, CONTENT_NONE, read_colons, write_colons },
	{ "align", SETTING_ALIGN, CONTENT_NONE, read_align, write_align },
	{ "scroll", SETTING_SCROLL, CONTENT_NONE, read_scroll, write_scroll },
	{ "scroll_step", SETTING_SCROLL_STEP, CONTENT_NONE, read_scroll_step, write_scroll_step },
	{ "scroll_pause", SETTING_SCROLL_PAUSE, CONTENT_NONE, read_scroll_pause,
	  write_scroll_pause },
	{ "blink", SETTING_BLINK, CONTENT_NONE, read_blink, write_blink },
	{ "blink_cells", SETTING_BLINK_CELLS, CONTENT_NONE, read_blink_cells, write_blink_cells },
	{ "color", SETTING_COLOR, CONTENT_NONE, read_color, write_color },
};

static const struct page_field *find(const char *name)
{
	for (size_t i = 0; i < COUNT_OF(fields); i++) {
		if (strcmp(fields[i].name, name) == 0)
			return &fields[i];
	}
	return NULL;
}

bool page_field_exists(const char *name)
{
	return find(name) != NULL;
}

void page_field_suggest(struct suggestion *suggestion)
{
	for (size_t i = 0; i < COUNT_OF(fields); i++)
		suggestion_offer(suggestion, fields[i].name);
}

bool page_field_read(const char *name, const json_t *value, const struct wiring *wiring,
		     struct settings_change *change, struct error *error)
{
	const struct page_field *field = find(name);
	unsigned bit = SETTING_BIT(field->setting);

	if (change->named & bit)
		return error_set(error, ERROR_BAD_VALUE,
				 "a page has one kind of content at a time: leave out the other");
	change->named |= bit;
	if (json_is_null(value))
		return true;
	change->to.given |= bit;
	if (field->setting == SETTING_CONTENT)
		change->to.content.kind = field->content;
	return field->read(&(struct reading){ value, wiring, &change->to, error });
}

json_t *page_field_write(const char *name, const struct settings *settings)
{
	return find(name)->write(settings);
}

json_t *page_fields_write(const struct settings *settings)
{
	json_t *object = json_object();

	for (const struct page_field *field = fields; field < fields + COUNT_OF(fields); field++) {
		if (!(settings->given & SETTING_BIT(field->setting)))
			continue;
		if (field->setting != SETTING_CONTENT || field->content == settings->content.kind)
			json_object_set_new(object, field->name, field->write(settings));
	}
	return object;
}
