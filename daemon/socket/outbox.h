/*
 * The lines that a client has yet to be sent.
 *
 * A TCP client that closes with a reply unread resets the connection, and its kernel then drops
 * whatever it has not sent yet. So replies to a stream of commands can be held until it pauses.
 * They are nearly always all alike, and then take no room.
 */
#pragma once

#include <event2/buffer.h>
#include <stdbool.h>
#include <sys/queue.h>

#define OUTBOX_LIMIT ((size_t)256 * 1024)

/*
 * One state can be many times the limit, so the outboxes that hold such a line share a store. When
 * it runs out, the one that came first loses its connection. Starts as { 0 }.
 */
struct outbox_store {
	LIST_HEAD(, outbox) tenants; /* the newest first */
	size_t used;
};

struct outbox {
	int fd;
	bool held; /* its owner's to set; it ends when the outbox is full */
	bool broken; /* the peer takes no more, so lines are dropped */
	struct evbuffer *ready;
	/* Behind `ready`: a line so many times over, and then the rest. */
	char *repeated;
	uint64_t repeats;
	struct evbuffer *rest;

	size_t longest; /* line since it was last empty */
	struct outbox_store *store;
	size_t share; /* of the store, or 0 */
	LIST_ENTRY(outbox) tenancy;
};

void outbox_init(struct outbox *outbox, int fd, struct outbox_store *store);
void outbox_clear(struct outbox *outbox);

/* Adds the line end. */
void outbox_add(struct outbox *outbox, const char *line);

/* Sends what the socket will take, unless it is held. */
void outbox_flush(struct outbox *outbox);

bool outbox_is_empty(const struct outbox *outbox);

/* Whether it is at its limit, even after sending what it can. */
bool outbox_is_full(struct outbox *outbox);

/* The same without its longest line, which even a prompt reader needs time for. */
bool outbox_is_neglected(struct outbox *outbox);
