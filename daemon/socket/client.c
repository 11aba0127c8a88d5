#include "daemon/socket/client.h"

#include <errno.h>
#include <event2/buffer.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/command/command.h"
#include "daemon/log.h"
#include "daemon/message.h"
#include "daemon/socket/lines.h"
#include "lib/base/memory.h"

#define MAX_UNREAD ((size_t)256 * 1024)

struct client {
	struct client_pool *pool;
	LIST_ENTRY(client) link;
	int fd;
	struct event *readable;
	struct event *writable;
	struct lines input;
	struct evbuffer *output;
	struct caller caller;
	struct subscriber subscriber;
	struct alarm attention; /* events come at times when the client must not be freed */

	json_t *waiting; /* a request with an id, until there is room for its reply */
	bool dropping_reply;
	bool deaf; /* it takes no more output, but what it has sent still runs */
	bool expelled;
};

static void flush(struct client *client)
{
	if (evbuffer_get_length(client->output) == 0)
		return;
	if (evbuffer_write(client->output, client->fd) < 0 && errno != EAGAIN && errno != EINTR) {
		client->deaf = true;
		evbuffer_drain(client->output, evbuffer_get_length(client->output));
	}
}

static bool is_backed_up(struct client *client)
{
	if (evbuffer_get_length(client->output) >= MAX_UNREAD)
		flush(client);
	return evbuffer_get_length(client->output) >= MAX_UNREAD;
}

static void send_line(struct client *client, const char *text)
{
	if (client->deaf)
		return;
	evbuffer_add(client->output, text, strlen(text));
	evbuffer_add(client->output, "\n", 1);
}

static void send_reply(void *data, const json_t *reply)
{
	struct client *client = data;

	if (client->dropping_reply)
		return;

	char *text = message_format(reply);

	send_line(client, text);
	free(text);
}

static void send_event(void *data, const struct notice *notice)
{
	struct client *client = data;

	if (is_backed_up(client))
		client->expelled = true;
	if (!client->expelled)
		send_line(client, notice->text);
	schedule_set(client->pool->core->schedule, &client->attention, 0);
}

/* Takes over the request. */
static void run(struct client *client, json_t *request)
{
	client->dropping_reply = is_backed_up(client);
	client->waiting = NULL;
	if (client->dropping_reply && json_object_get(request, "id")) {
		client->waiting = request;
		return;
	}
	command_run(client->pool->core, &client->caller, request);
	json_decref(request);
}

static void run_input(struct client *client)
{
	if (client->waiting)
		run(client, client->waiting);
	while (!client->waiting && !client->expelled) {
		const char *line;
		size_t size;
		struct error error;
		json_t *request = NULL;
		enum line_kind kind = lines_next(&client->input, &line, &size);

		if (kind == LINE_NONE)
			break;
		if (kind == LINE_TOO_LONG)
			message_too_large(&error);
		else
			request = message_parse(line, size, &error);
		if (request) {
			run(client, request);
		} else {
			client->dropping_reply = is_backed_up(client);
			command_refuse(&client->caller, &error);
		}
	}
}

static void client_free(struct client *client)
{
	struct core *core = client->pool->core;

	LIST_REMOVE(client, link);
	client->pool->count--;
	hub_subscribe(&core->hub, &client->subscriber, 0);
	schedule_set(core->schedule, &client->attention, TIME_NEVER);
	json_decref(client->waiting);
	evbuffer_free(client->output);
	lines_clear(&client->input);
	event_free(client->writable);
	event_free(client->readable);
	close(client->fd);
	free(client);
}

static void want(struct event *event, bool wanted)
{
	if (wanted)
		event_add(event, NULL);
	else
		event_del(event);
}

static bool has_hung_up(const struct client *client)
{
	struct pollfd probe = { .fd = client->fd };

	return poll(&probe, 1, 0) > 0;
}

/* A subscriber that has closed only its sending side, as `echo | socat` does, gets events still. */
static bool is_done(const struct client *client)
{
	if (!client->input.ended || client->waiting || evbuffer_get_length(client->output) > 0)
		return false;
	return !client->subscriber.types || client->deaf || has_hung_up(client);
}

static void attend(void *data)
{
	struct client *client = data;

	run_input(client);
	/* The LEDs before the replies. */
	core_draw(client->pool->core);
	flush(client);
	if (client->expelled)
		log_info("disconnected a subscriber that left %zu KiB unread", MAX_UNREAD / 1024);
	if (client->expelled || is_done(client)) {
		client_free(client);
		return;
	}
	want(client->readable, !client->waiting && !client->input.ended);
	want(client->writable, client->waiting || evbuffer_get_length(client->output) > 0);
}

static void on_ready(evutil_socket_t fd, short what, void *data)
{
	struct client *client = data;

	if (what & EV_READ)
		lines_read(&client->input, fd);
	attend(client);
}

void client_start(struct client_pool *pool, int fd)
{
	struct client *client = xcalloc(1, sizeof(*client));

	client->pool = pool;
	client->fd = fd;
	client->readable = must(event_new(pool->base, fd, EV_READ | EV_PERSIST, on_ready, client));
	client->writable = must(event_new(pool->base, fd, EV_WRITE | EV_PERSIST, on_ready, client));
	client->output = must(evbuffer_new());
	client->subscriber = (struct subscriber){ .receive = send_event, .data = client };
	client->caller = (struct caller){ send_reply, client, &client->subscriber };
	client->attention = (struct alarm){ .ring = attend, .data = client };
	LIST_INSERT_HEAD(&pool->all, client, link);
	pool->count++;
	want(client->readable, true);
}

static void send_last_words(void *fd, const json_t *reply)
{
	char *text = message_format(reply);

	dprintf(*(int *)fd, "%s\n", text);
	free(text);
}

void client_turn_away(int fd, const struct error *reason)
{
	command_refuse(&(struct caller){ .reply = send_last_words, .data = &fd }, reason);
	close(fd);
}

void client_pool_sweep(struct client_pool *pool)
{
	for (struct client *client = LIST_FIRST(&pool->all), *next; client; client = next) {
		next = LIST_NEXT(client, link);
		if (has_hung_up(client))
			on_ready(client->fd, client->waiting ? EV_WRITE : EV_READ, client);
	}
}

void client_pool_close(struct client_pool *pool)
{
	for (struct client *client = LIST_FIRST(&pool->all), *next; client; client = next) {
		next = LIST_NEXT(client, link);
		flush(client);
		client_free(client);
	}
}
