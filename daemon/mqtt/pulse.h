/*
 * Notices within seconds that the broker has stopped listening, where the keepalive would take a
 * minute, during which key events would pile up to arrive late. It costs nothing while idle.
 */
#pragma once

#include <event2/event.h>
#include <mosquitto.h>

struct pulse;

/* Borrows the handle. `stopped` may free the pulse. */
struct pulse *pulse_new(struct mosquitto *handle, const char *prefix, struct event_base *base,
			void (*stopped)(void *data), void *data);
void pulse_free(struct pulse *pulse);

/* Has the broker confirm that it read all that is queued so far. This may queue a packet. */
void pulse_take(struct pulse *pulse);

/* For each UNSUBACK. This may queue a packet. */
void pulse_hear(struct pulse *pulse, int message_id);
