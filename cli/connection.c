#include "cli/connection.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sysexits.h>
#include <unistd.h>

#include "cli/dial.h"
#include "cli/failure.h"
#include "cli/text.h"
#include "lib/base/memory.h"

#define READ_SIZE 65536
/* Far above any reply; it bounds what a socket that is not the daemon's can cost. */
#define MAX_LINE_SIZE (64 << 20)

struct connection {
	int socket;
	int error; /* an errno */
	char *buffer;
	size_t capacity;
	size_t end; /* of what has been read */
	size_t line; /* where the last message starts */
	size_t next; /* where the one after it does */
	json_t *message;
};

struct connection *connection_open(const char *address)
{
	struct connection *connection = xcalloc(1, sizeof(*connection));

	connection->capacity = READ_SIZE;
	connection->buffer = must(malloc(connection->capacity));
	connection->socket = dial(address);
	if (connection->socket < 0) {
		connection_free(connection);
		return NULL;
	}
	return connection;
}

void connection_free(struct connection *connection)
{
	if (!connection)
		return;
	if (connection->socket >= 0)
		close(connection->socket);
	json_decref(connection->message);
	free(connection->buffer);
	free(connection);
}

static bool fail(struct connection *connection, int error)
{
	connection->error = error;
	return false;
}

int connection_explain(const struct connection *connection)
{
	switch (connection->error) {
	case EPIPE:
	case ECONNRESET:
		complain("the daemon closed the connection");
		break;
	case EAGAIN:
		complain("the daemon did not answer within %d s", PATIENCE_SECONDS);
		break;
	case EPROTO:
		complain("the answer is not in segmentd's protocol: is this the right socket?");
		break;
	default:
		complain("lost the daemon: %s", strerror(connection->error));
	}
	return EX_UNAVAILABLE;
}

bool connection_send(struct connection *connection, const json_t *request)
{
	char *line = must(json_dumps(request, JSON_COMPACT));
	size_t size = strlen(line) + 1;
	bool ok = true;

	line[size - 1] = '\n';
	for (size_t done = 0; ok && done < size;) {
		ssize_t sent = send(connection->socket, line + done, size - done, MSG_NOSIGNAL);

		if (sent >= 0)
			done += sent;
		else if (errno != EINTR)
			ok = fail(connection, errno);
	}
	free(line);
	return ok;
}

static const char *find_line_end(const struct connection *connection)
{
	return memchr(connection->buffer + connection->next, '\n',
		      connection->end - connection->next);
}

bool connection_has_message(const struct connection *connection)
{
	return find_line_end(connection) != NULL;
}

static bool read_more(struct connection *connection)
{
	ssize_t size;

	connection->end -= connection->next;
	memmove(connection->buffer, connection->buffer + connection->next, connection->end);
	connection->line = connection->next = 0;
	if (connection->end >= MAX_LINE_SIZE)
		return fail(connection, EPROTO);
	if (connection->end == connection->capacity) {
		connection->capacity *= 2;
		connection->buffer = must(realloc(connection->buffer, connection->capacity));
	}

	size = read(connection->socket, connection->buffer + connection->end,
		    connection->capacity - connection->end);
	if (size < 0)
		return errno == EINTR || fail(connection, errno);
	connection->end += size;
	return size > 0 || fail(connection, ECONNRESET);
}

json_t *connection_receive(struct connection *connection)
{
	const char *line_end;

	while (!(line_end = find_line_end(connection)))
		if (!read_more(connection))
			return NULL;
	connection->line = connection->next;
	connection->next = line_end + 1 - connection->buffer;

	json_decref(connection->message);
	connection->message = json_loadb(connection->buffer + connection->line,
					 connection->next - connection->line, JSON_ALLOW_NUL, NULL);
	if (!json_is_boolean(json_object_get(connection->message, "ok")) &&
	    !json_is_string(json_object_get(connection->message, "event"))) {
		fail(connection, EPROTO);
		return NULL;
	}
	return connection->message;
}

enum wakeup connection_wait(const struct connection *connection, int other, int milliseconds)
{
	struct pollfd sources[] = {
		{ .fd = STDOUT_FILENO },
		{ .fd = other, .events = POLLIN },
		{ .fd = connection->socket, .events = POLLIN },
	};
	int timeout = connection_has_message(connection) ? 0 : milliseconds;

	while (poll(sources, COUNT_OF(sources), timeout) < 0 && errno == EINTR)
		continue;
	if (sources[0].revents || ferror(stdout))
		return WAKEUP_NO_READER;
	if (sources[1].revents)
		return WAKEUP_OTHER;
	if (sources[2].revents || connection_has_message(connection))
		return WAKEUP_MESSAGE;
	return WAKEUP_TIME;
}

void connection_print_message(const struct connection *connection)
{
	text_write(stdout, connection->buffer + connection->line,
		   connection->next - connection->line - 1);
	putchar('\n');
}

int connection_ask(struct connection *connection, const json_t *request, json_t **reply)
{
	const char *message = "the daemon refused, and did not say why";
	json_t *warning;
	size_t i;

	/* A daemon that turns a client away says why before it hangs up. */
	bool can_read = connection_send(connection, request) || connection->error == EPIPE;

	*reply = can_read ? connection_receive(connection) : NULL;
	if (!*reply)
		return connection_explain(connection);

	json_array_foreach(json_object_get(*reply, "warnings"), i, warning)
		if (json_is_string(warning))
			complain("warning: %s", json_string_value(warning));
	if (json_is_true(json_object_get(*reply, "ok")))
		return EXIT_SUCCESS;
	json_unpack(*reply, "{s:{s:s}}", "error", "message", &message);
	complain("%s", message);
	return EXIT_FAILURE;
}
