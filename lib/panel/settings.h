/* What a page shows and how, as a client set it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "lib/base/instant.h"
#include "lib/panel/color.h"

#define TEXT_MAX_CHARACTERS 4096
#define BLINK_SLOW (2 * SECOND)
#define BLINK_FAST SECOND

enum content_kind {
	CONTENT_NONE,
	CONTENT_TEXT,
	CONTENT_SEGMENTS,
};

struct content {
	enum content_kind kind;
	char *text; /* UTF-8 */
	uint64_t *segments; /* one for each numbered cell from the left; may be too few */
	size_t segment_count;
};

enum align {
	ALIGN_AUTO,
	ALIGN_LEFT,
	ALIGN_RIGHT,
	ALIGN_CENTER,
};

enum scroll {
	SCROLL_LOOP,
	SCROLL_OFF,
};

/* Some of a panel's numbered cells, or of its colons: all, or those flagged. */
struct selection {
	bool all;
	bool *flags; /* may be too few */
	size_t count;
};

enum setting {
	SETTING_CONTENT,
	SETTING_COLONS,
	SETTING_ALIGN,
	SETTING_SCROLL,
	SETTING_SCROLL_STEP,
	SETTING_SCROLL_PAUSE,
	SETTING_BLINK,
	SETTING_BLINK_CELLS,
	SETTING_COLOR,
	SETTING_COUNT,
};

#define SETTING_BIT(setting) (1U << (setting))

/* Owns all that it points to. */
struct settings {
	unsigned given; /* SETTING_BITs; the others hold their defaults */
	struct content content;
	struct selection colons;
	enum align align;
	enum scroll scroll;
	usec_t scroll_step; /* more than 0 */
	usec_t scroll_pause;
	usec_t blink; /* the period; 0 for off */
	bool blink_in_words; /* it was set as "slow", not as 2 */
	struct selection blink_cells;
	bool blink_colons; /* part of SETTING_BLINK_CELLS */
	struct color color;
};

/* A request's changes: each setting in `named` takes its value in `to`, given or default. */
struct settings_change {
	unsigned named;
	struct settings to;
};

struct settings settings_default(void);

/* Frees what it holds and returns it to the defaults. */
void settings_clear(struct settings *settings);

/* Copies the named settings. */
void settings_apply(struct settings *settings, const struct settings_change *change);

bool selection_has(const struct selection *selection, size_t number);
