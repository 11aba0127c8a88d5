#include "lib/base/instant.h"

#include <math.h>

static usec_t read_clock(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return usec_from_timespec(now);
}

usec_t monotonic_now(void)
{
	return read_clock(CLOCK_MONOTONIC);
}

struct instant instant_now(void)
{
	return (struct instant){ .mono = monotonic_now(), .wall = read_clock(CLOCK_REALTIME) };
}

usec_t usec_from_seconds(double seconds)
{
	return llround(seconds * (double)SECOND);
}

double usec_to_seconds(usec_t usec)
{
	return (double)usec / (double)SECOND;
}

usec_t usec_from_timespec(struct timespec time)
{
	return (usec_t)time.tv_sec * SECOND + time.tv_nsec / 1000;
}

struct timespec usec_to_timespec(usec_t usec)
{
	return (struct timespec){ .tv_sec = (time_t)(usec / SECOND),
				  .tv_nsec = (long)(usec % SECOND) * 1000 };
}
