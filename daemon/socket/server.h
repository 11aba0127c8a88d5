/* The socket protocol's front end: its Unix socket and TCP port, and their clients. */
#pragma once

#include <event2/event.h>

#include "daemon/core/core.h"

struct server;

/*
 * Listens, but accepts nobody before server_start. `passed`, unless it is -1, is a listening socket
 * to use in place of the config's. NULL on failure.
 */
struct server *server_new(const struct config *config, int passed, struct event_base *base,
			  struct error *error);
void server_start(struct server *server, struct core *core);

const char *server_path(const struct server *server);

/* Undoes server_start, and disconnects every client. */
void server_hang_up(struct server *server);

/* Removes the socket's file too. */
void server_free(struct server *server);

/*
 * Listens where the next config says, or fails and changes nothing. TCP clients are disconnected if
 * their settings have changed. Call it while the core still has the old config.
 */
bool server_move(struct server *server, const struct config *next, struct error *error);
