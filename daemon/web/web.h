/* The live page's front end: an HTTP port that follows the config's "web". */
#pragma once

#include <event2/event.h>

#include "daemon/core/core.h"

struct web;

/* Listens if the config says so, but accepts nobody before web_start. NULL on failure. */
struct web *web_new(const struct config *config, struct event_base *base, struct error *error);
void web_start(struct web *web, struct core *core);

/* Undoes web_start, and disconnects every client. */
void web_hang_up(struct web *web);
void web_free(struct web *web);

/*
 * A reload has two steps, both while the core still has the old config. web_prepare does all that
 * can fail, and changes nothing. Then web_move goes over and ends every event stream, or web_stay
 * drops whatever was prepared.
 */
bool web_prepare(struct web *web, const struct config *next, struct error *error);
void web_move(struct web *web, const struct config *next);
void web_stay(struct web *web);
