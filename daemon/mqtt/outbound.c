#include "daemon/mqtt/outbound.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/core/describe.h"
#include "daemon/core/key.h"
#include "daemon/message.h"
#include "daemon/mqtt/topic.h"
#include "lib/base/memory.h"

struct outbound {
	struct core *core;
	struct broker *broker;
	struct subscriber subscriber;
	/* Payloads by topic. Only the newest is kept, so an outage costs no memory. */
	json_t *retained;
	json_t *unsent; /* some of those, and topics to clear, in the order to send them */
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

/* Takes over the payload. An empty one clears the topic. */
static void retain(struct outbound *outbound, const char *topic, json_t *payload)
{
	if (!json_equal(payload, json_object_get(outbound->retained, topic))) {
		json_object_set(outbound->unsent, topic, payload);
		if (json_string_length(payload) > 0)
			json_object_set(outbound->retained, topic, payload);
		else
			json_object_del(outbound->retained, topic);
	}
	json_decref(payload);
}

static json_t *state_payload(const json_t *state)
{
	char *text = message_format(state);
	json_t *payload = json_string_nocheck(text);

	free(text);
	return payload;
}

/* NULL for a chip that has not been tried yet. */
static json_t *present_payload(const struct outbound *outbound, struct entity *entity)
{
	if (entity->kind == ENTITY_KEY)
		return json_string(key_is_pressed(key_of(entity)) ? "ON" : "OFF");
	if (entity->kind == ENTITY_CHIP) {
		enum chip_health health =
			hardware_chip_status(outbound->core->hardware, entity->index).health;

		if (health == CHIP_UNTRIED)
			return NULL;
		return json_string(health == CHIP_ONLINE ? "online" : "offline");
	}

	json_t *state = describe_state(entity);
	json_t *payload = state_payload(state);

	json_decref(state);
	return payload;
}

/* Takes over the payload. */
static void retain_state(struct outbound *outbound, const struct entity *entity, json_t *payload)
{
	char *topic = topic_of_state(outbound->core->config, entity);

	retain(outbound, topic, payload);
	free(topic);
	outbound_continue(outbound);
}

void outbound_take_stock(struct outbound *outbound)
{
	json_t *gone = json_copy(outbound->retained);
	const char *topic;
	json_t *payload;

	for (unsigned kind = 0; kind < ENTITY_KIND_COUNT; kind++) {
		const struct roster *roster = &outbound->core->rosters[kind];

		for (size_t i = 0; i < roster->count; i++) {
			char *present = topic_of_state(outbound->core->config, roster->all[i]);

			payload = present_payload(outbound, roster->all[i]);
			if (payload)
				retain(outbound, present, payload);
			json_object_del(gone, present);
			free(present);
		}
	}
	json_object_foreach(gone, topic, payload)
		retain(outbound, topic, json_string(""));
	json_decref(gone);
	outbound_continue(outbound);
}

void outbound_clear(struct outbound *outbound, const char *topic)
{
	json_object_set_new(outbound->unsent, topic, json_string(""));
	outbound_continue(outbound);
}

static void send_text(struct outbound *outbound, const char *subtopic, const char *text)
{
	char *topic = topic_of(outbound->core->config, NULL, subtopic);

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
	char *topic = topic_of(outbound->core->config, notice->source, "event");

	broker_publish(outbound->broker, topic, notice->text, false);
	free(topic);
	if (pressed || strcmp(action, key_action_name(KEY_RELEASE)) == 0)
		retain_state(outbound, notice->source, json_string(pressed ? "ON" : "OFF"));
}

static void on_event(void *data, const struct notice *notice)
{
	struct outbound *outbound = data;

	if (notice->type == EVENT_KEY)
		on_key(outbound, notice);
	else if (notice->type == EVENT_STATE)
		retain_state(outbound, notice->source, state_payload(notice->fields));
	else
		send_text(outbound, "event", notice->text);
	if (notice->type == EVENT_CHIP) {
		bool online = json_is_true(json_object_get(notice->fields, "online"));

		retain_state(outbound, notice->source, json_string(online ? "online" : "offline"));
	}
}

struct outbound *outbound_new(struct core *core, struct broker *broker)
{
	struct outbound *outbound = xcalloc(1, sizeof(*outbound));

	outbound->core = core;
	outbound->broker = broker;
	outbound->retained = json_object();
	outbound->unsent = json_object();
	outbound->subscriber = (struct subscriber){ .receive = on_event, .data = outbound };
	hub_subscribe(&core->hub, &outbound->subscriber, EVENTS_BUT_FRAMES);
	outbound_take_stock(outbound);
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
	char *status = topic_of(outbound->core->config, NULL, STATUS_TOPIC);

	json_object_del(outbound->unsent, status);
	json_object_update(outbound->unsent, outbound->retained);
	json_object_set_new(outbound->unsent, status, json_string("online"));
	free(status);
	outbound_continue(outbound);
}
