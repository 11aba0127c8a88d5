/* The MQTT front end. */
#pragma once

#include <event2/event.h>

#include "daemon/core/core.h"

struct mqtt;

/* NULL if the config names no broker. Connects in the background, and again whenever needed. */
struct mqtt *mqtt_new(struct core *core, struct event_base *base);

/* Follows the core to a config whose MQTT settings are the same, on the same connection. */
void mqtt_reconfigure(struct mqtt *mqtt);

/* Says "offline" first. */
void mqtt_free(struct mqtt *mqtt);
