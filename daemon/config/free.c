/* Frees a config, whole or half read. */
#include <stdlib.h>

#include "daemon/config/config.h"

static void clear_panel(struct panel_config *panel)
{
	for (size_t i = 0; i < panel->page_count; i++) {
		settings_clear(&panel->pages[i].settings.to);
		free(panel->pages[i].follow_topic);
		free(panel->pages[i].follow_field);
	}
	for (size_t i = 0; i < panel->group_count; i++)
		free(panel->groups[i]);
	free(panel->groups);
	free(panel->pages);
	wiring_clear(&panel->wiring);
}

static void clear_key(struct key_config *key)
{
	for (unsigned action = 0; action < KEY_ACTION_COUNT; action++) {
		json_decref(key->on[action].request);
		free(key->on[action].place);
	}
}

static void clear_mqtt(struct mqtt_config *mqtt)
{
	free(mqtt->host);
	free(mqtt->username);
	free(mqtt->password);
	free(mqtt->password_file);
	free(mqtt->ca_file);
	free(mqtt->cert_file);
	free(mqtt->key_file);
	free(mqtt->client_id);
	free(mqtt->prefix);
	free(mqtt->discovery);
}

static void clear_listen(struct listen_config *listen)
{
	free(listen->host);
	free(listen->token);
	free(listen->token_file);
}

void config_free(struct config *config)
{
	if (!config)
		return;
	for (size_t i = 0; i < config->panel_count; i++)
		clear_panel(&config->panels[i]);
	for (size_t i = 0; i < config->led_count; i++)
		clear_panel(&config->leds[i]);
	for (size_t i = 0; i < config->key_count; i++)
		clear_key(&config->keys[i]);
	free(config->keys);
	free(config->outputs);
	free(config->leds);
	free(config->panels);
	free(config->chips);
	clear_mqtt(&config->mqtt);
	clear_listen(&config->web);
	clear_listen(&config->tcp);
	free(config->state);
	free(config->socket);
	free(config);
}
