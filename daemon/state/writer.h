/* One write of the state file, on a thread of its own. */
#pragma once

#include <event2/event.h>

#include "lib/base/error.h"
#include "lib/base/instant.h"

struct writer;

struct write_order {
	const char *path;
	char *text; /* the writer frees it, also if it does not start */
	bool foreign; /* a file that is there already must be set aside first */
};

/* The event loop calls `done` when it has ended. NULL if it cannot start. */
struct writer *writer_start(const struct write_order *order, struct event_base *base,
			    void (*done)(void *data), void *data, struct error *error);

/* Blocks until it has ended; false if the deadline, on the real monotonic clock, comes first. */
bool writer_wait(struct writer *writer, usec_t deadline);

/* Only once it has ended. */
bool writer_succeeded(const struct writer *writer, struct error *error);

/* A thread that has not ended is left behind, and `done` is not called. */
void writer_free(struct writer *writer);
