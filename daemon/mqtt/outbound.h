/* What the daemon publishes: the core's events, and the retained state that follows from them. */
#pragma once

#include "daemon/core/core.h"
#include "daemon/mqtt/broker.h"

struct outbound;

struct outbound *outbound_new(struct core *core, struct broker *broker);
void outbound_free(struct outbound *outbound);

/* Retains the state of every entity there is, and clears that of any that has gone. */
void outbound_take_stock(struct outbound *outbound);

/* Asks for the states that the broker has retained, for outbound_sweep. */
void outbound_subscribe(struct outbound *outbound);

/* Clears the topic, if this is the state of an entity that only an earlier run had. */
void outbound_sweep(struct outbound *outbound, const struct broker_message *message);

/* Sends every retained topic again, and then "online". */
void outbound_republish(struct outbound *outbound);

/* Sends the retained topics for which there was no room. */
void outbound_continue(struct outbound *outbound);

/* Publishes under the prefix, not retained: now or never. */
void outbound_send(struct outbound *outbound, const char *subtopic, const json_t *message);
