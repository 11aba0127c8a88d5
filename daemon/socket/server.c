#include "daemon/socket/server.h"

#include <errno.h>
#include <event2/listener.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/log.h"
#include "daemon/socket/client.h"
#include "lib/base/memory.h"

#define MAX_CLIENTS 256
#define ACCEPT_PAUSE (250 * MSEC)

struct server {
	struct client_pool clients;
	struct evconnlistener *listener;
	struct alarm resume;
	bool complained;
};

static void on_accept(struct evconnlistener *listener, evutil_socket_t fd, struct sockaddr *peer,
		      int peer_size, void *data)
{
	struct server *server = data;
	struct error error;

	server->complained = false;
	if (server->clients.count >= MAX_CLIENTS)
		client_pool_sweep(&server->clients);
	if (server->clients.count < MAX_CLIENTS) {
		client_start(&server->clients, fd);
		return;
	}
	error_set(&error, ERROR_TOO_LARGE, "at most %d clients may be connected", MAX_CLIENTS);
	client_turn_away(fd, &error);
}

/* Without a free descriptor the connection stays queued, and trying again at once would spin. */
static void on_accept_error(struct evconnlistener *listener, void *data)
{
	struct server *server = data;
	struct schedule *schedule = server->clients.core->schedule;

	if (!server->complained)
		log_warning("cannot accept a client: %s", strerror(errno));
	server->complained = true;
	evconnlistener_disable(listener);
	schedule_set(schedule, &server->resume, schedule_now(schedule).mono + ACCEPT_PAUSE);
}

static void resume(void *data)
{
	struct server *server = data;

	evconnlistener_enable(server->listener);
}

struct server *server_new(struct core *core, struct event_base *base)
{
	struct server *server = xcalloc(1, sizeof(*server));

	server->clients.core = core;
	server->clients.base = base;
	server->resume = (struct alarm){ .ring = resume, .data = server };
	return server;
}

void server_free(struct server *server)
{
	if (!server)
		return;
	client_pool_close(&server->clients);
	schedule_set(server->clients.core->schedule, &server->resume, TIME_NEVER);
	if (server->listener)
		evconnlistener_free(server->listener);
	free(server);
}

void server_listen(struct server *server, int fd)
{
	if (server->listener)
		evconnlistener_free(server->listener);
	server->listener = must(evconnlistener_new(server->clients.base, on_accept, server,
						   LEV_OPT_CLOSE_ON_EXEC, 0, fd));
	evconnlistener_set_error_cb(server->listener, on_accept_error);
}
