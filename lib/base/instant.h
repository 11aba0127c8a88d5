/* Time, in microseconds. */
#pragma once

#include <stdint.h>
#include <time.h>

typedef int64_t usec_t;

#define MSEC ((usec_t)1000)
#define SECOND ((usec_t)1000000)
#define TIME_NEVER INT64_MAX

/* One moment on both clocks. Durations and deadlines use `mono`; `wall` may step. */
struct instant {
	usec_t mono;
	usec_t wall;
};

struct instant instant_now(void);
usec_t monotonic_now(void);

usec_t usec_from_seconds(double seconds);
double usec_to_seconds(usec_t usec);
usec_t usec_from_timespec(struct timespec time);
struct timespec usec_to_timespec(usec_t usec);

static inline usec_t earliest(usec_t a, usec_t b)
{
	return a < b ? a : b;
}

static inline usec_t latest(usec_t a, usec_t b)
{
	return a > b ? a : b;
}
