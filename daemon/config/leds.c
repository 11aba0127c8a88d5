/* The "leds" section. */
#include "daemon/config/dies.h"
#include "daemon/config/pins.h"
#include "daemon/config/sections.h"

static bool read_die(struct loader *loader, const struct node *node, enum die die,
		     struct wiring *wiring)
{
	struct named_pins pins;

	if (!pins_read_one(loader, node, &pins))
		return false;
	pinset_put(&pins.spec->leds, pins.list.pins[0], true);
	wiring_connect(wiring, 0, (struct chip_pin){ pins.chip, pins.list.pins[0] }, die);
	return pins_claim(loader, &pins);
}

static const struct field fields[] = {
	{ .name = "pin" },
	{ .name = "red" },
	{ .name = "green" },
	{ .name = "blue" },
};

static bool read_long_form(struct loader *loader, const struct node *node, struct wiring *wiring)
{
	const struct node *dies[DIE_COUNT];

	if (!form_read(loader, node, FORM("single LED", fields), wiring) ||
	    !dies_find(loader, node, "pin", "\"a:P4\"", dies))
		return false;
	for (enum die die = 0; die < DIE_COUNT; die++) {
		if (dies[die] && !read_die(loader, dies[die], die, wiring))
			return false;
	}
	return true;
}

bool leds_read(struct loader *loader, const struct node *node, void *target)
{
	struct config *config = target;

	if (!field_has_names(loader, node))
		return false;
	config->leds = xcalloc(json_object_size(node->value), sizeof(*config->leds));
	for (const struct node *member = node->first; member; member = member->next) {
		struct panel_config *led = &config->leds[config->led_count++];

		name_copy(led->name, member->key);
		led->brightness = 100;
		wiring_add_cell(&led->wiring, CELL_BAR, 1);
		if (json_is_object(member->value)
			    ? !read_long_form(loader, member, &led->wiring)
			    : !read_die(loader, member, DIE_PLAIN, &led->wiring))
			return false;
	}
	return true;
}
