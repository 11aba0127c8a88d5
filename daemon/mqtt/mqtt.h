/* The MQTT front end. */
#pragma once

#include <event2/event.h>

#include "daemon/core/core.h"

struct mqtt;

/* NULL if the config names no broker. Connects in the background, and again whenever needed. */
struct mqtt *mqtt_new(struct core *core, struct event_base *base);

/* Follows the core to a config whose MQTT settings are the same, on the same connection. */
void mqtt_reconfigure(struct mqtt *mqtt);

/*
 * Call before mqtt_free when `next` has other MQTT settings. Takes the device out of Home
 * Assistant, unless `next` announces the same one.
 */
void mqtt_hand_over(struct mqtt *mqtt, const struct config *next);

/* Says "offline" first. */
void mqtt_free(struct mqtt *mqtt);
