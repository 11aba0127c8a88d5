/* The config file, checked and compiled. Loading it touches no device. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "lib/base/error.h"
#include "lib/chip/spec.h"
#include "lib/key/gesture.h"
#include "lib/panel/settings.h"
#include "lib/panel/wiring.h"

#define CONFIG_MAX_BYTES ((size_t)4 * 1024 * 1024)

/* Defaults are filled in. */
struct mqtt_config {
	char *host; /* NULL: no MQTT */
	unsigned port;
	char *username; /* or NULL */
	char *password; /* or NULL */
	unsigned keepalive;
	char *client_id;
	char *prefix;
};

struct page_config {
	char name[NAME_SIZE];
	struct settings_change settings;
};

struct panel_config {
	char name[NAME_SIZE];
	struct wiring wiring;
	double brightness;
	struct page_config *pages;
	size_t page_count;
};

struct output_config {
	char name[NAME_SIZE];
	struct chip_pin pin;
	bool active_low;
	bool initial;
};

struct key_config {
	char name[NAME_SIZE];
	struct chip_pin pin;
	struct key_timing timing;
};

/* Lists are in the order of the file. */
struct config {
	char name[NAME_SIZE];
	char *socket;
	usec_t verify; /* 0: never */
	bool blank_on_exit;
	struct mqtt_config mqtt;
	struct chip_spec *chips;
	size_t chip_count;
	struct panel_config *panels;
	size_t panel_count;
	struct panel_config *leds; /* each a panel of one bar cell with one element */
	size_t led_count;
	struct output_config *outputs;
	size_t output_count;
	struct key_config *keys;
	size_t key_count;
};

/* NULL on failure, with "FILE:LINE: PATH: cause and remedy" in the error. */
struct config *config_load(const char *path, struct error *error);
/* The same for a file's bytes; `path` is for the messages. */
struct config *config_parse(const char *path, const char *bytes, size_t size, struct error *error);
void config_free(struct config *config);

/* Prints what --check reports. */
void config_report(const struct config *config);
