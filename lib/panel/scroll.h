/* Which step of a scroll shows when. */
#pragma once

#include "lib/panel/settings.h"

struct scroll_plan {
	enum scroll mode;
	size_t last; /* the step after which it starts again or turns back; 0 if the text fits */
	usec_t step;
	usec_t pause;
};

struct scroll_position {
	size_t step;
	usec_t until;
};

/* How long until it is back at the start; 0 if it stands still. */
usec_t scroll_round(const struct scroll_plan *plan);

struct scroll_position scroll_position(const struct scroll_plan *plan, usec_t start, usec_t now);
