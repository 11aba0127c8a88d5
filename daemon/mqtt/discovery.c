#include "daemon/mqtt/discovery.h"

#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/mqtt/facet.h"
#include "daemon/mqtt/topic.h"
#include "lib/base/memory.h"

struct discovery {
	struct core *core;
	struct broker *broker;
	char *filter; /* of our config topics; NULL while discovery is off */
	bool sweeping; /* subscribed to that */
	char *birth_topic; /* or NULL */
	/* Sets of config topics. */
	json_t *present;
	json_t *gone; /* yet to be cleared */
	/* The next to announce. Messages are made as there is room for them, and never kept. */
	size_t facet;
	size_t index;
};

struct discovery *discovery_new(struct core *core, struct broker *broker)
{
	struct discovery *discovery = xcalloc(1, sizeof(*discovery));

	discovery->core = core;
	discovery->broker = broker;
	discovery->present = json_object();
	discovery->gone = json_object();
	return discovery;
}

void discovery_free(struct discovery *discovery)
{
	if (!discovery)
		return;
	json_decref(discovery->gone);
	json_decref(discovery->present);
	free(discovery->birth_topic);
	free(discovery->filter);
	free(discovery);
}

static bool announce(struct discovery *discovery, const struct facet *facet)
{
	char *topic = facet_topic(facet, discovery->core, discovery->index);
	char *message = facet_message(facet, discovery->core, discovery->index);
	bool sent = broker_publish(discovery->broker, topic, message, true);

	free(message);
	free(topic);
	return sent;
}

void discovery_continue(struct discovery *discovery)
{
	/* Removals come first: they free names that the others may want. */
	for (void *next; (next = json_object_iter(discovery->gone));) {
		const char *topic = json_object_iter_key(next);

		if (!broker_publish(discovery->broker, topic, "", true))
			return;
		json_object_del(discovery->gone, topic);
	}
	if (!discovery->filter)
		return;
	for (const struct facet *facet; (facet = facet_at(discovery->facet)); discovery->facet++) {
		for (; discovery->index < facet_count(facet, discovery->core); discovery->index++) {
			if (!announce(discovery, facet))
				return;
		}
		discovery->index = 0;
	}
}

void discovery_republish(struct discovery *discovery)
{
	discovery->facet = 0;
	discovery->index = 0;
	discovery_continue(discovery);
}

static void stop_sweeping(struct discovery *discovery)
{
	if (discovery->sweeping)
		broker_unsubscribe(discovery->broker, discovery->filter);
	discovery->sweeping = false;
}

static void give_up_all(struct discovery *discovery)
{
	stop_sweeping(discovery);
	json_object_update(discovery->gone, discovery->present);
	json_object_clear(discovery->present);
	free(discovery->birth_topic);
	free(discovery->filter);
	discovery->birth_topic = NULL;
	discovery->filter = NULL;
}

static void claim_topics(struct discovery *discovery)
{
	const struct facet *facet;

	for (size_t i = 0; (facet = facet_at(i)); i++) {
		for (size_t index = 0; index < facet_count(facet, discovery->core); index++) {
			char *topic = facet_topic(facet, discovery->core, index);

			json_object_set_new(discovery->present, topic, json_null());
			json_object_del(discovery->gone, topic);
			free(topic);
		}
	}
}

static void subscribe(struct discovery *discovery, const struct config *config)
{
	discovery->filter = facet_filter(config);
	discovery->sweeping = true;
	broker_subscribe(discovery->broker, discovery->filter);
	discovery->birth_topic = topic_of_birth(config);
	if (discovery->birth_topic)
		broker_subscribe(discovery->broker, discovery->birth_topic);
}

void discovery_take_stock(struct discovery *discovery)
{
	const struct config *config = discovery->core->config;

	give_up_all(discovery);
	if (config->mqtt.discovery) {
		claim_topics(discovery);
		subscribe(discovery, config);
	}
	discovery_republish(discovery);
}

void discovery_withdraw(struct discovery *discovery)
{
	give_up_all(discovery);
	discovery_continue(discovery);
}

void discovery_sweep(struct discovery *discovery, const struct broker_message *message)
{
	bool ours = false;

	if (discovery->filter && (discovery->sweeping || message->replayed))
		mosquitto_topic_matches_sub(discovery->filter, message->topic, &ours);
	if (!ours)
		return;
	/* What we publish comes back after all that was retained. */
	if (!message->replayed) {
		stop_sweeping(discovery);
	} else if (!json_object_get(discovery->present, message->topic)) {
		json_object_set_new(discovery->gone, message->topic, json_null());
		discovery_continue(discovery);
	}
}

bool discovery_is_birth(const struct discovery *discovery, const struct broker_message *message)
{
	/* A replayed one follows our subscribing, when all has just been published. */
	return discovery->birth_topic && !message->replayed &&
	       strcmp(message->topic, discovery->birth_topic) == 0 &&
	       broker_message_says(message, "online");
}
