/* Accepts the clients of the socket protocol. */
#pragma once

#include <event2/event.h>

#include "daemon/core/core.h"

struct server;

struct server *server_new(struct core *core, struct event_base *base);

/* Disconnects every client. */
void server_free(struct server *server);

/* Borrows a listening socket that does not block, in place of any before. */
void server_listen(struct server *server, int fd);
