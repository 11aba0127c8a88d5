#include "daemon/socket/outbox.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/memory.h"

#define REPEATS_AT_ONCE ((size_t)64 * 1024)

void outbox_init(struct outbox *outbox, int fd)
{
	*outbox = (struct outbox){
		.fd = fd,
		.ready = must(evbuffer_new()),
		.rest = must(evbuffer_new()),
	};
}

void outbox_clear(struct outbox *outbox)
{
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
	if (outbox->broken)
		return;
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
}

bool outbox_is_empty(const struct outbox *outbox)
{
	return outbox->broken || (outbox->repeats == 0 && stored(outbox) == 0);
}

bool outbox_is_full(struct outbox *outbox)
{
	if (stored(outbox) < OUTBOX_LIMIT)
		return false;
	outbox->held = false;
	outbox_flush(outbox);
	return !outbox->broken && stored(outbox) >= OUTBOX_LIMIT;
}
