#include "daemon/mqtt/mqtt.h"

#include <stdlib.h>

#include "daemon/mqtt/inbound.h"
#include "daemon/mqtt/outbound.h"
#include "lib/base/memory.h"

struct mqtt {
	struct core *core;
	struct broker *broker;
	struct outbound *outbound;
	struct inbound *inbound;
};

static void on_connection(void *data, bool connected)
{
	struct mqtt *mqtt = data;

	mqtt->core->mqtt_connected = connected;
	if (!connected)
		return;
	/* Whoever sees "online" can count on being heard. */
	inbound_subscribe(mqtt->inbound);
	outbound_republish(mqtt->outbound);
}

static void on_message(void *data, const struct broker_message *message)
{
	struct mqtt *mqtt = data;

	inbound_take(mqtt->inbound, message);
}

static void on_room(void *data)
{
	struct mqtt *mqtt = data;

	outbound_continue(mqtt->outbound);
}

struct mqtt *mqtt_new(struct core *core, struct event_base *base)
{
	if (!core->config->mqtt.host)
		return NULL;

	struct mqtt *mqtt = xcalloc(1, sizeof(*mqtt));
	struct broker_listener listener = { on_connection, on_message, on_room, mqtt };

	mqtt->core = core;
	mqtt->broker = broker_new(&core->config->mqtt, base, core->schedule, &listener);
	mqtt->outbound = outbound_new(core, mqtt->broker);
	mqtt->inbound = inbound_new(core, mqtt->broker, mqtt->outbound);
	return mqtt;
}

void mqtt_reconfigure(struct mqtt *mqtt)
{
	broker_borrow(mqtt->broker, &mqtt->core->config->mqtt);
	inbound_reconfigure(mqtt->inbound);
	outbound_take_stock(mqtt->outbound);
}

void mqtt_free(struct mqtt *mqtt)
{
	if (!mqtt)
		return;
	mqtt->core->mqtt_connected = false;
	inbound_free(mqtt->inbound);
	outbound_free(mqtt->outbound);
	broker_free(mqtt->broker);
	free(mqtt);
}
