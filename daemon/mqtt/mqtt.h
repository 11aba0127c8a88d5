/* The MQTT front end. */
#pragma once

#include <event2/event.h>

#include "daemon/core/core.h"

struct mqtt;

/* If the config names a broker, it connects in the background, and again whenever needed. */
struct mqtt *mqtt_new(struct core *core, struct event_base *base);

/* These come before and after the core goes over to a new config. Equal settings stay connected. */
void mqtt_prepare(struct mqtt *mqtt, const struct config *next);
void mqtt_reconfigure(struct mqtt *mqtt);

/* Says "offline" first. */
void mqtt_free(struct mqtt *mqtt);
