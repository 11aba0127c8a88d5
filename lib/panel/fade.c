#include "lib/panel/fade.h"

#include <stdbool.h>

#define SHORTEST_STEP (20 * MSEC)
#define MOST_STEPS 200

static bool is_running(const struct fade *fade, usec_t now)
{
	return fade->duration > 0 && now < fade->start + fade->duration;
}

static double exact_level(const struct fade *fade, usec_t now)
{
	if (!is_running(fade, now))
		return fade->to;
	return fade->from +
	       (fade->to - fade->from) * (double)(now - fade->start) / (double)fade->duration;
}

static usec_t step_time(const struct fade *fade)
{
	return latest(SHORTEST_STEP, fade->duration / MOST_STEPS);
}

static usec_t last_step(const struct fade *fade, usec_t now)
{
	return now - (now - fade->start) % step_time(fade);
}

void fade_start(struct fade *fade, double to, usec_t duration, usec_t now)
{
	double from = exact_level(fade, now);

	*fade = (struct fade){ from, to, now, from == to ? 0 : duration };
}

double fade_level(const struct fade *fade, usec_t now)
{
	return is_running(fade, now) ? exact_level(fade, last_step(fade, now)) : fade->to;
}

usec_t fade_next(const struct fade *fade, usec_t now)
{
	if (!is_running(fade, now))
		return TIME_NEVER;
	return earliest(last_step(fade, now) + step_time(fade), fade->start + fade->duration);
}
