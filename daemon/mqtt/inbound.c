#include "daemon/mqtt/inbound.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/command/command.h"
#include "daemon/log.h"
#include "daemon/mqtt/route.h"
#include "lib/base/memory.h"

struct inbound {
	struct core *core;
	struct broker *broker;
	struct outbound *outbound;
	const char *topic; /* of the message at hand */
};

struct inbound *inbound_new(struct core *core, struct broker *broker, struct outbound *outbound)
{
	struct inbound inbound = { .core = core, .broker = broker, .outbound = outbound };

	return xmemdup(&inbound, sizeof(inbound));
}

void inbound_free(struct inbound *inbound)
{
	free(inbound);
}

void inbound_subscribe(struct inbound *inbound)
{
	for (size_t i = 0; route_filter(i); i++) {
		char *filter =
			xasprintf("%s/%s", inbound->core->config->mqtt.prefix, route_filter(i));

		broker_subscribe(inbound->broker, filter);
		free(filter);
	}
}

void inbound_reconfigure(struct inbound *inbound)
{
	inbound->topic = NULL;
}

static void send_reply(void *data, const json_t *reply)
{
	struct inbound *inbound = data;

	outbound_send(inbound->outbound, "reply", reply);
}

static void report_refusal(void *data, const json_t *reply)
{
	struct inbound *inbound = data;
	json_t *error = json_object_get(reply, "error");

	if (!error)
		return;

	json_t *report = json_pack("{ss}", "topic", inbound->topic);

	log_debug("refused %s: %s", inbound->topic,
		  json_string_value(json_object_get(error, "message")));
	json_object_update(report, error);
	outbound_send(inbound->outbound, "error", report);
	json_decref(report);
}

void inbound_take(struct inbound *inbound, const struct broker_message *message)
{
	const char *prefix = inbound->core->config->mqtt.prefix;
	size_t prefix_length = strlen(prefix);
	struct caller caller = { .reply = report_refusal, .data = inbound };
	struct error error;

	if (strncmp(message->topic, prefix, prefix_length) != 0 ||
	    message->topic[prefix_length] != '/')
		return;

	if (strcmp(message->topic + prefix_length + 1, "command") == 0) {
		if (message->replayed || message->size == 0)
			return;
		caller.reply = send_reply;
	}

	json_t *request = route_request(message->topic + prefix_length + 1, message->payload,
					message->size, &error);

	inbound->topic = message->topic;
	if (request)
		command_run(inbound->core, &caller, request);
	else
		command_refuse(&caller, &error);
	json_decref(request);
}
