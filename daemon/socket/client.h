/* One connection that speaks the socket protocol. */
#pragma once

#include <event2/event.h>

#include "daemon/core/core.h"

/* Its owner fills in `core` and `base`. A client leaves by itself when it is done. */
struct client_pool {
	struct core *core;
	struct event_base *base;
	LIST_HEAD(, client) all;
	size_t count;
};

/* Both take over the descriptor. */
void client_start(struct client_pool *pool, int fd);
void client_turn_away(int fd, const struct error *reason);

/* Sees off the clients that have hung up unnoticed. One that had closed its sending side does. */
void client_pool_sweep(struct client_pool *pool);

void client_pool_close(struct client_pool *pool);
