#include "daemon/mqtt/inbound.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/mqtt/delivery.h"
#include "lib/base/memory.h"

struct inbound {
	struct broker *broker;
	struct delivery_context context;
};

struct inbound *inbound_new(struct core *core, struct broker *broker, struct outbound *outbound)
{
	struct inbound inbound = {
		.broker = broker,
		.context = { core, outbound, audience_new(core->config), recall_new() },
	};

	return xmemdup(&inbound, sizeof(inbound));
}

void inbound_free(struct inbound *inbound)
{
	if (!inbound)
		return;
	audience_free(inbound->context.audience);
	recall_free(inbound->context.recall);
	free(inbound);
}

void inbound_subscribe(struct inbound *inbound)
{
	audience_subscribe(inbound->context.audience, inbound->broker);
}

/* Whether it is a topic of a panel or LED that has left. Should that return, it starts empty. */
static bool has_lost_its_target(const void *data, const char *topic)
{
	const struct core *core = data;
	struct route_match match;

	if (!route_match(core->config->mqtt.prefix, topic, &match) || !match.route->targets[0])
		return false;

	bool of_led = strcmp(match.route->targets[0], entity_kind_name(ENTITY_LED)) == 0;
	char *name = must(strndup(match.levels[0].text, match.levels[0].size));
	bool lost = !roster_find(&core->rosters[of_led ? ENTITY_LED : ENTITY_PANEL], name);

	free(name);
	return lost;
}

void inbound_reconfigure(struct inbound *inbound, struct broker *broker, struct outbound *outbound)
{
	struct delivery_context *context = &inbound->context;
	struct audience *before = context->audience;

	inbound->broker = broker;
	context->outbound = outbound;
	context->audience = audience_new(context->core->config);
	recall_forget_if(context->recall, has_lost_its_target, context->core);
	audience_succeed(context->audience, before, inbound->broker, context->recall);
	audience_free(before);
}

void inbound_take(struct inbound *inbound, const struct broker_message *message)
{
	delivery_run(&inbound->context, message);
}
