/*
 * A socket that is closed while the broker still sends to it resets the connection, and the broker
 * then drops what it has not read yet: our last words. So it stays open until the broker closes it.
 */
#pragma once

#include <event2/event.h>

/* Takes over the socket, or ignores -1. It gives up on a broker that falls silent. */
void linger(struct event_base *base, int fd);
