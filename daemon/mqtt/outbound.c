#include "daemon/mqtt/outbound.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/core/key.h"
#include "daemon/message.h"
#include "lib/base/memory.h"

struct outbound {
	struct core *core;
	struct broker *broker;
	struct subscriber subscriber;
	/* Payloads by topic. Only the newest is kept, so an outage costs no memory. */
	json_t *retained;
	json_t *unsent; /* some of those, in the order to send them */
};

void outbound_continue(struct outbound *outbound)
{
	for (void *next; (next = json_object_iter(outbound->unsent));) {
		const char *topic = json_object_iter_key(next);
		const char *payload = json_string_value(json_object_iter_value(next));

		if (!broker_publish(outbound->broker, topic, payload, true))
			return;
		json_object_del(outbound->unsent, topic);
	}
}

static char *entity_topic(const struct outbound *outbound, const struct entity *entity,
			  const char *leaf)
{
	return xasprintf("%s/%s/%s/%s", outbound->core->config->mqtt.prefix,
			 entity_kind_name(entity->kind), entity->name, leaf);
}

static void retain(struct outbound *outbound, const struct entity *entity, const char *leaf,
		   const char *payload)
{
	char *topic = entity_topic(outbound, entity, leaf);
	json_t *value = json_string(payload);

	if (!json_equal(value, json_object_get(outbound->retained, topic))) {
		json_object_set(outbound->retained, topic, value);
		json_object_set(outbound->unsent, topic, value);
		outbound_continue(outbound);
	}
	json_decref(value);
	free(topic);
}

static void retain_key(struct outbound *outbound, const struct entity *key, bool pressed)
{
	retain(outbound, key, "state", pressed ? "ON" : "OFF");
}

static void send_text(struct outbound *outbound, const char *subtopic, const char *text)
{
	char *topic = xasprintf("%s/%s", outbound->core->config->mqtt.prefix, subtopic);

	broker_publish(outbound->broker, topic, text, false);
	free(topic);
}

void outbound_send(struct outbound *outbound, const char *subtopic, const json_t *message)
{
	char *text = message_format(message);

	send_text(outbound, subtopic, text);
	free(text);
}

static void on_key(struct outbound *outbound, const struct notice *notice)
{
	const char *action = json_string_value(json_object_get(notice->fields, "action"));
	bool pressed = strcmp(action, key_action_name(KEY_PRESS)) == 0;
	char *topic = entity_topic(outbound, notice->source, "event");

	broker_publish(outbound->broker, topic, notice->text, false);
	free(topic);
	if (pressed || strcmp(action, key_action_name(KEY_RELEASE)) == 0)
		retain_key(outbound, notice->source, pressed);
}

static void on_state(struct outbound *outbound, const struct notice *notice)
{
	char *state = message_format(notice->fields);

	retain(outbound, notice->source, "state", state);
	free(state);
}

static void on_event(void *data, const struct notice *notice)
{
	struct outbound *outbound = data;

	if (notice->type == EVENT_KEY)
		on_key(outbound, notice);
	else if (notice->type == EVENT_STATE)
		on_state(outbound, notice);
	else
		send_text(outbound, "event", notice->text);
	if (notice->type == EVENT_CHIP)
		retain(outbound, notice->source, "status",
		       json_is_true(json_object_get(notice->fields, "online")) ? "online"
									       : "offline");
}

struct outbound *outbound_new(struct core *core, struct broker *broker)
{
	struct outbound *outbound = xcalloc(1, sizeof(*outbound));
	const struct roster *keys = &core->rosters[ENTITY_KEY];

	outbound->core = core;
	outbound->broker = broker;
	outbound->retained = json_object();
	outbound->unsent = json_object();
	outbound->subscriber = (struct subscriber){ .receive = on_event, .data = outbound };
	hub_subscribe(&core->hub, &outbound->subscriber, EVENTS_BUT_FRAMES);
	for (size_t i = 0; i < keys->count; i++)
		retain_key(outbound, keys->all[i], key_is_pressed(key_of(keys->all[i])));
	return outbound;
}

void outbound_free(struct outbound *outbound)
{
	if (!outbound)
		return;
	hub_subscribe(&outbound->core->hub, &outbound->subscriber, 0);
	json_decref(outbound->unsent);
	json_decref(outbound->retained);
	free(outbound);
}

void outbound_republish(struct outbound *outbound)
{
	char *status = xasprintf("%s/" STATUS_TOPIC, outbound->core->config->mqtt.prefix);

	json_object_clear(outbound->unsent);
	json_object_update(outbound->unsent, outbound->retained);
	json_object_set_new(outbound->unsent, status, json_string("online"));
	free(status);
	outbound_continue(outbound);
}
