/* The "outputs" section. */
#include "daemon/config/pins.h"
#include "daemon/config/sections.h"

static bool read_pin(struct loader *loader, const struct node *node, void *target)
{
	struct output_config *output = target;
	struct named_pins pins;

	if (!pins_read_one(loader, node, &pins))
		return false;
	output->pin = (struct chip_pin){ pins.chip, pins.list.pins[0] };
	pinset_put(&pins.spec->outputs, output->pin.pin, true);
	return pins_claim(loader, &pins);
}

static const struct field fields[] = {
	{ "pin", read_pin, .missing = "\"a:P4\"" },
	{ "active", field_active_low, .offset = offsetof(struct output_config, active_low) },
	{ "initial", field_switch, .offset = offsetof(struct output_config, initial) },
	{ "restore", field_switch, .offset = offsetof(struct output_config, restore) },
};

bool outputs_read(struct loader *loader, const struct node *node, void *target)
{
	struct config *config = target;

	if (!field_has_names(loader, node))
		return false;
	config->outputs = xcalloc(json_object_size(node->value), sizeof(*config->outputs));
	for (const struct node *member = node->first; member; member = member->next) {
		struct output_config *output = &config->outputs[config->output_count++];

		name_copy(output->name, member->key);
		if (json_is_object(member->value)
			    ? !form_read(loader, member, FORM("logic output", fields), output)
			    : !read_pin(loader, member, output))
			return false;
	}
	return true;
}
