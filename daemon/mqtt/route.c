#include "daemon/mqtt/route.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/message.h"
#include "daemon/value.h"
#include "lib/base/memory.h"
#include "lib/base/utf8.h"

#define MAX_WILDCARDS 2
#define SPACES " \t\r\n"

/* What a message brings: the topic's levels that matched a "+", and the payload as UTF-8. */
struct delivery {
	json_t *levels[MAX_WILDCARDS];
	const char *text;
	struct error *error;
};

struct route {
	const char *filter;
	const char *command;
	const char *targets[MAX_WILDCARDS]; /* the fields that the "+"s fill */
	json_t *(*read_fields)(const struct delivery *delivery);
	const char *command_if_empty; /* NULL where an empty payload is like any other */
};

static json_t *read_object(const struct delivery *delivery)
{
	return message_parse(delivery->text, strlen(delivery->text), delivery->error);
}

static json_t *read_one_field(const struct delivery *delivery)
{
	static const char *const fields[] = { "text",	"brightness", "blink",	   "power", "color",
					      "number", "bar",	      "countdown", "clock" };
	unsigned field;

	if (value_word(delivery->levels[1], fields, COUNT_OF(fields), &field, delivery->error))
		return json_pack("{ss}", fields[field], delivery->text);
	delivery->error->code = ERROR_UNKNOWN_FIELD;
	error_prefix(delivery->error, "the field in the topic: ");
	return NULL;
}

static char first_character(const struct delivery *delivery)
{
	return delivery->text[strspn(delivery->text, SPACES)];
}

static bool is_object(const struct delivery *delivery)
{
	return first_character(delivery) == '{';
}

static json_t *read_switch_or_object(const struct delivery *delivery)
{
	return is_object(delivery) ? read_object(delivery)
				   : json_pack("{ss}", "power", delivery->text);
}

static json_t *read_text_or_object(const struct delivery *delivery)
{
	return is_object(delivery) ? read_object(delivery)
				   : json_pack("{ss}", "text", delivery->text);
}

static json_t *read_name(const struct delivery *delivery)
{
	const char *name = delivery->text + strspn(delivery->text, SPACES);
	size_t length = strlen(name);

	while (length > 0 && strchr(SPACES, name[length - 1]))
		length--;
	return json_pack("{ss%}", "name", name, length);
}

static const struct route routes[] = {
	{ "panel/+/+/set", "set", { "panel" }, .read_fields = read_one_field },
	{ "panel/+/set", "set", { "panel" }, .read_fields = read_object },
	{ "panel/+/page/+/set",
	  "set",
	  { "panel", "page" },
	  read_object,
	  .command_if_empty = "remove" },
	{ "panel/+/notify", "notify", { "panel" }, .read_fields = read_text_or_object },
	{ "panel/+/dismiss", "dismiss", { "panel" }, read_name, .command_if_empty = "dismiss" },
	{ "led/+/set", "set", { "led" }, .read_fields = read_switch_or_object },
	{ "output/+/set", "set", { "output" }, .read_fields = read_switch_or_object },
	{ "command", .read_fields = read_object },
};

const char *route_filter(size_t index)
{
	return index < COUNT_OF(routes) ? routes[index].filter : NULL;
}

static void forget_levels(struct delivery *delivery)
{
	for (size_t i = 0; i < MAX_WILDCARDS; i++) {
		json_decref(delivery->levels[i]);
		delivery->levels[i] = NULL;
	}
}

static bool matches(const char *filter, const char *topic, struct delivery *delivery)
{
	size_t found = 0;

	forget_levels(delivery);
	for (; *filter; filter++) {
		size_t length = *filter == '+' ? strcspn(topic, "/") : 1;

		if (*filter == '+')
			delivery->levels[found++] = json_stringn(topic, length);
		else if (*filter != *topic)
			return false;
		topic += length;
	}
	return *topic == '\0';
}

/* A payload may not reach past its topic, or the broker's access rules would mean nothing. */
static bool bind_to_topic(json_t *request, json_t *from_topic, struct error *error)
{
	static const char *const addressing[] = { "cmd", "panel", "led", "output", "page" };

	for (size_t i = 0; i < COUNT_OF(addressing); i++) {
		const json_t *named = json_object_get(request, addressing[i]);
		const json_t *bound = json_object_get(from_topic, addressing[i]);

		/* A panel's own topics reach all its pages. */
		if (!bound && strcmp(addressing[i], "page") == 0)
			continue;
		if (named && !json_equal(named, bound))
			return error_set(error, ERROR_BAD_VALUE,
					 "the topic names the target: leave out \"%s\"",
					 addressing[i]);
	}
	json_object_update(request, from_topic);
	return true;
}

static json_t *follow(const struct route *route, const struct delivery *delivery)
{
	if (!route->command)
		return route->read_fields(delivery);

	bool empty = route->command_if_empty && first_character(delivery) == '\0';
	json_t *request = empty ? json_object() : route->read_fields(delivery);
	json_t *from_topic =
		json_pack("{ss}", "cmd", empty ? route->command_if_empty : route->command);

	for (size_t i = 0; i < MAX_WILDCARDS && route->targets[i]; i++)
		json_object_set(from_topic, route->targets[i], delivery->levels[i]);
	if (request && !bind_to_topic(request, from_topic, delivery->error)) {
		json_decref(request);
		request = NULL;
	}
	json_decref(from_topic);
	return request;
}

json_t *route_request(const char *subtopic, const char *payload, size_t size, struct error *error)
{
	if (size > MESSAGE_MAX_BYTES) {
		message_too_large(error);
		return NULL;
	}
	if (memchr(payload, '\0', size)) {
		error_set(error, ERROR_BAD_VALUE, "the payload holds a NUL byte; send UTF-8");
		return NULL;
	}

	char *text = utf8_from_bytes(payload, size);
	struct delivery delivery = { .text = text, .error = error };
	const struct route *route = routes;
	json_t *request = NULL;

	while (route < routes + COUNT_OF(routes) && !matches(route->filter, subtopic, &delivery))
		route++;
	if (route < routes + COUNT_OF(routes))
		request = follow(route, &delivery);
	else
		error_set(error, ERROR_NOT_FOUND, "no such topic");
	forget_levels(&delivery);
	free(text);
	return request;
}
