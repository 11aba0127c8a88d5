/* Passes events to whoever has subscribed to their type. */
#pragma once

#include <jansson.h>
#include <sys/queue.h>

#include "daemon/core/entity.h"
#include "lib/base/instant.h"

enum event_type {
	EVENT_KEY,
	EVENT_CHIP,
	EVENT_STATE,
	EVENT_COUNTDOWN,
	EVENT_TEST,
	EVENT_FRAME,
	EVENT_TYPE_COUNT,
};

#define EVENT_BIT(type) (1U << (type))
#define EVENTS_BUT_FRAMES ((EVENT_BIT(EVENT_TYPE_COUNT) - 1) & ~EVENT_BIT(EVENT_FRAME))

extern const char *const event_type_names[EVENT_TYPE_COUNT];

/* Valid only while it is being received. */
struct notice {
	enum event_type type;
	const struct entity *source;
	const json_t *fields; /* without "event" and "time" */
	const char *text; /* the whole message */
};

/* Lives in its owner, who fills in `receive` and `data`. Receiving changes no subscription. */
struct subscriber {
	void (*receive)(void *data, const struct notice *notice);
	void *data;
	unsigned types; /* EVENT_BITs */
	LIST_ENTRY(subscriber) links[EVENT_TYPE_COUNT];
};

/* Starts as { 0 }. */
struct hub {
	LIST_HEAD(, subscriber) subscribers[EVENT_TYPE_COUNT];
};

/* Replaces the subscriber's types. Subscribe to none before freeing it. */
void hub_subscribe(struct hub *hub, struct subscriber *subscriber, unsigned types);

bool hub_has_subscribers(const struct hub *hub, enum event_type type);

/* Takes over `fields`. With `only`, nobody else gets it. */
void hub_publish(struct hub *hub, struct subscriber *only, enum event_type type,
		 const struct entity *source, json_t *fields, usec_t wall_time);
