/* The MQTT topics that a panel names for itself: `groups`, and a page's `follow`. */
#include <string.h>

#include "daemon/config/sections.h"

#define MAX_GROUPS 64
#define MAX_FIELD_BYTES 1024

bool groups_read(struct loader *loader, const struct node *node, void *target)
{
	struct panel_config *panel = target;

	if (json_array_size(node->value) > MAX_GROUPS)
		return loader_refuse(loader, node, "a panel is in at most %d groups", MAX_GROUPS);
	panel->groups = xcalloc(json_array_size(node->value) + 1, sizeof(char *));
	for (const struct node *item = node_first_item(node); item;
	     item = node_next_item(node, item)) {
		char **group = &panel->groups[panel->group_count++];

		if (!mqtt_read_prefix(loader, item, group))
			return loader_blame(loader, item);
		for (char **earlier = panel->groups; earlier < group; earlier++) {
			if (strcmp(*earlier, *group) == 0)
				return loader_refuse(loader, item, "it is listed twice");
		}
	}
	return true;
}

static bool read_field(struct loader *loader, const struct node *node, void *target)
{
	char **field = (char **)target;

	*field = xstrdup(field_string(loader, node, MAX_FIELD_BYTES));
	return *field != NULL;
}

static const struct field follow_fields[] = {
	{ "topic", mqtt_read_topic, offsetof(struct page_config, follow_topic),
	  .missing = "\"zigbee2mqtt/kitchen\"" },
	{ "field", read_field, .offset = offsetof(struct page_config, follow_field) },
};

bool follow_read(struct loader *loader, const struct node *node, void *target)
{
	struct page_config *page = target;

	if (json_is_string(node->value))
		return mqtt_read_topic(loader, node, &page->follow_topic);
	return form_read(loader, node, FORM("\"follow\"", follow_fields), page);
}
