/* Keeps what clients have set in a file, and decides when that is written. */
#pragma once

#include <event2/event.h>

#include "daemon/core/core.h"

struct state;

/*
 * Restores from the file: call it before the first core_draw. NULL for a NULL path. A fault of the
 * file or the disk is logged and stops nothing.
 */
struct state *state_open(struct core *core, struct event_base *base, const char *path);

/* Call after a reload. Saves to `path` from now on, or nowhere for NULL, and restores nothing. */
void state_move(struct state **state, struct core *core, struct event_base *base, const char *path);

/* Saves any change, and frees. Call it before core_free. Waits only a few seconds for the disk. */
void state_close(struct state *state);
