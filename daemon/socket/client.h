/* One connection that speaks the socket protocol. */
#pragma once

#include <event2/event.h>

#include "daemon/core/core.h"
#include "daemon/socket/outbox.h"

/* Its owner fills in `core` and `base`. A client leaves by itself when it is done. */
struct client_pool {
	struct core *core;
	struct event_base *base;
	LIST_HEAD(, client) all; /* the newest first */
	size_t count;
	struct store store;
};

/* Both take over the descriptor. Over TCP, the config's token applies. */
void client_start(struct client_pool *pool, int fd, bool over_tcp);
void client_turn_away(int fd, const struct error *reason);

/* Sees off the clients that have hung up unnoticed, or else the oldest that owes its token. */
void client_pool_make_room(struct client_pool *pool);

/* Disconnects the TCP clients, each after any reply that it is owed. */
void client_pool_expel_tcp(struct client_pool *pool);

void client_pool_close(struct client_pool *pool);
