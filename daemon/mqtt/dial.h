/*
 * One attempt to reach the broker. libmosquitto blocks in the name lookup and in connect(), so
 * that part runs in a thread, which then hands the handle to the event loop.
 */
#pragma once

#include <event2/event.h>
#include <mosquitto.h>

#include "daemon/config/config.h"

struct dial;

/* Takes over the handle, which has sent CONNECT; or gets NULL and the cause. The dial is gone. */
typedef void dial_handler(void *data, struct mosquitto *handle, const char *failure);

/* Takes over a new handle. NULL, with errno set, if no thread can be had. */
struct dial *dial_start(struct mosquitto *handle, const struct mqtt_config *config,
			struct event_base *base, dial_handler *done, void *data);

/* Does not wait for the thread, and the handler is not called. */
void dial_abandon(struct dial *dial);
