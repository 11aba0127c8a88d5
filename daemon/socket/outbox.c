#include "daemon/socket/outbox.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "lib/base/memory.h"

#define REPEATS_AT_ONCE ((size_t)64 * 1024)

/* Its owner learns of it from the socket, as if the peer had hung up. */
static void evict(void *data)
{
	struct outbox *outbox = data;

	evbuffer_drain(outbox->ready, evbuffer_get_length(outbox->ready));
	evbuffer_drain(outbox->rest, evbuffer_get_length(outbox->rest));
	outbox->broken = true;
	shutdown(outbox->fd, SHUT_RDWR);
}

void outbox_init(struct outbox *outbox, int fd, struct store *store)
{
	*outbox = (struct outbox){
		.fd = fd,
		.ready = must(evbuffer_new()),
		.rest = must(evbuffer_new()),
		.tenant = { .store = store, .evict = evict, .data = outbox },
	};
}

void outbox_clear(struct outbox *outbox)
{
	store_leave(&outbox->tenant);
	evbuffer_free(outbox->rest);
	evbuffer_free(outbox->ready);
	free(outbox->repeated);
}

static void append(struct evbuffer *buffer, const char *line)
{
	evbuffer_add(buffer, line, strlen(line));
	evbuffer_add(buffer, "\n", 1);
}

static size_t stored(const struct outbox *outbox)
{
	return evbuffer_get_length(outbox->ready) + evbuffer_get_length(outbox->rest);
}

void outbox_add(struct outbox *outbox, const char *line)
{
	size_t size = strlen(line);

	if (outbox->broken)
		return;
	if (size > outbox->longest)
		outbox->longest = size;
	if (size > UNREAD_LIMIT) {
		outbox->held = false;
		store_enter(&outbox->tenant, stored(outbox) + size);
	}
	if (outbox->repeats == 0 && !outbox->held) {
		append(outbox->ready, line);
	} else if (outbox->repeats == 0) {
		free(outbox->repeated);
		outbox->repeated = xstrdup(line);
		outbox->repeats = 1;
	} else if (evbuffer_get_length(outbox->rest) == 0 && strcmp(line, outbox->repeated) == 0) {
		outbox->repeats++;
	} else {
		append(outbox->rest, line);
	}
}

static void refill(struct outbox *outbox)
{
	for (; outbox->repeats > 0; outbox->repeats--) {
		if (evbuffer_get_length(outbox->ready) >= REPEATS_AT_ONCE)
			return;
		append(outbox->ready, outbox->repeated);
	}
	evbuffer_add_buffer(outbox->ready, outbox->rest);
}

void outbox_flush(struct outbox *outbox)
{
	while (!outbox->held && !outbox_is_empty(outbox)) {
		refill(outbox);
		if (evbuffer_write(outbox->ready, outbox->fd) > 0)
			continue;
		outbox->broken = errno != EAGAIN && errno != EINTR;
		return;
	}
	if (stored(outbox) == 0) {
		outbox->longest = 0;
		store_leave(&outbox->tenant);
	}
}

bool outbox_is_empty(const struct outbox *outbox)
{
	return outbox->broken || (outbox->repeats == 0 && stored(outbox) == 0);
}

bool outbox_is_full(struct outbox *outbox)
{
	if (stored(outbox) < UNREAD_LIMIT)
		return false;
	outbox->held = false;
	outbox_flush(outbox);
	return !outbox->broken && stored(outbox) >= UNREAD_LIMIT;
}

bool outbox_is_neglected(struct outbox *outbox)
{
	return outbox_is_full(outbox) && stored(outbox) > UNREAD_LIMIT + outbox->longest;
}
