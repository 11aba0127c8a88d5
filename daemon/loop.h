/* The event loop: feeds the core with time, signals and news from the buses. */
#pragma once

#include <event2/event.h>

#include "daemon/core/core.h"

struct loop;

/* From here on a signal waits for loop_run. NULL on failure. */
struct loop *loop_new(struct error *error);
void loop_free(struct loop *loop);

struct event_base *loop_base(const struct loop *loop);

/* Runs until SIGTERM or SIGINT. SIGHUP calls the core's `reload`. */
void loop_run(struct loop *loop, struct core *core);
