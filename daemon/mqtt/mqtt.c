#include "daemon/mqtt/mqtt.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/log.h"
#include "daemon/mqtt/discovery.h"
#include "daemon/mqtt/inbound.h"
#include "daemon/mqtt/outbound.h"
#include "daemon/mqtt/stock_name.h"
#include "lib/base/memory.h"

struct mqtt {
	struct core *core;
	struct broker *broker;
	struct outbound *outbound;
	struct inbound *inbound;
	struct discovery *discovery;
};

static void on_connection(void *data, bool connected)
{
	struct mqtt *mqtt = data;

	mqtt->core->mqtt_connected = connected;
	if (!connected)
		return;
	/* Whoever sees "online" can count on being heard. */
	inbound_subscribe(mqtt->inbound);
	discovery_take_stock(mqtt->discovery);
	outbound_subscribe(mqtt->outbound);
	outbound_republish(mqtt->outbound);
}

static void on_message(void *data, const struct broker_message *message)
{
	struct mqtt *mqtt = data;

	if (discovery_is_birth(mqtt->discovery, message)) {
		discovery_republish(mqtt->discovery);
		outbound_republish(mqtt->outbound);
	}
	discovery_sweep(mqtt->discovery, message);
	outbound_sweep(mqtt->outbound, message);
	inbound_take(mqtt->inbound, message);
}

static void on_room(void *data)
{
	struct mqtt *mqtt = data;

	discovery_continue(mqtt->discovery);
	outbound_continue(mqtt->outbound);
}

static void warn_of_stock_name(const struct config *config)
{
	if (config->named_after_host && stock_name_matches(config->name))
		log_warning("the host name \"%s\" is a stock one, and another board with it would "
			    "share our MQTT topics and ids: set \"name\" in the config",
			    config->name);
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
	mqtt->discovery = discovery_new(core, mqtt->broker);
	warn_of_stock_name(core->config);
	return mqtt;
}

void mqtt_reconfigure(struct mqtt *mqtt)
{
	broker_borrow(mqtt->broker, &mqtt->core->config->mqtt);
	inbound_reconfigure(mqtt->inbound);
	discovery_take_stock(mqtt->discovery);
	outbound_take_stock(mqtt->outbound);
}

void mqtt_hand_over(struct mqtt *mqtt, const struct config *next)
{
	if (!mqtt)
		return;

	const struct config *config = mqtt->core->config;
	const char *before = config->mqtt.discovery;
	const char *after = next->mqtt.host ? next->mqtt.discovery : NULL;

	/* Another host may be the same broker, and a removal loses what users set on an entity. */
	if (!before || !after || strcmp(before, after) != 0 ||
	    strcmp(config->name, next->name) != 0)
		discovery_withdraw(mqtt->discovery);
}

void mqtt_free(struct mqtt *mqtt)
{
	if (!mqtt)
		return;
	mqtt->core->mqtt_connected = false;
	discovery_free(mqtt->discovery);
	inbound_free(mqtt->inbound);
	outbound_free(mqtt->outbound);
	broker_free(mqtt->broker);
	free(mqtt);
}
