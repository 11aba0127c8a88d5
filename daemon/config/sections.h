/* The readers of the config's sections, and the steps that follow them. */
#pragma once

#include "daemon/config/field.h"

#define CONFIG_MAX_CHIPS 4096

/* Each takes the config as its target. Chips come first, as the others name their pins. */
field_reader chips_read;
field_reader panels_read;
field_reader leds_read;
field_reader outputs_read;
field_reader keys_read;
field_reader mqtt_read;

/* Its target is a listen_config. */
field_reader tcp_read;
field_reader web_read;

/* Their target is a char *: a whole topic, or the start of some. */
field_reader mqtt_read_topic;
field_reader mqtt_read_prefix;

/* Their targets are a panel, and a page. */
field_reader groups_read;
field_reader follow_read;

/* Their target is a panel's wiring. The cells come first. */
field_reader cells_read;
field_reader font_read;

/* Its target is a chip whose type has electrical figures. */
field_reader chip_power_read;

/* Once every pin is claimed: refuses chips that are in each other's way, and completes chains. */
bool buses_settle(struct loader *loader);

/* Gives each multiplexed chip its scan limit. */
void scan_settle(struct config *config);
