/* A level that moves evenly to a target. */
#pragma once

#include "lib/base/instant.h"

/* At rest, it is { .to = level }. */
struct fade {
	double from;
	double to;
	usec_t start;
	usec_t duration;
};

/* Sets out from wherever it is at `now`. */
void fade_start(struct fade *fade, double to, usec_t duration, usec_t now);

/* The level moves in steps, so that nobody has to wake more often than the eye can tell. */
double fade_level(const struct fade *fade, usec_t now);

/* When the next step is due, or TIME_NEVER. */
usec_t fade_next(const struct fade *fade, usec_t now);
