/* The "mqtt" section. No error here quotes a string: any of them might hold a password. */
#include <mosquitto.h>
#include <string.h>

#include "daemon/config/sections.h"
#include "daemon/value.h"

#define DEFAULT_PORT 1883
#define DEFAULT_KEEPALIVE 30
#define MIN_KEEPALIVE 5
#define MAX_HOST_BYTES 255
#define MAX_PREFIX_BYTES 1024

static bool read_string(struct loader *loader, const struct node *node, size_t max, char **target)
{
	const char *text = field_string(loader, node, max);

	if (!text)
		return false;
	if (mosquitto_validate_utf8(text, (int)strlen(text)) != MOSQ_ERR_SUCCESS)
		return loader_refuse(loader, node, "it has a character that MQTT forbids");
	*target = xstrdup(text);
	return true;
}

static bool read_text(struct loader *loader, const struct node *node, void *target)
{
	return read_string(loader, node, UINT16_MAX, (char **)target);
}

static bool read_host(struct loader *loader, const struct node *node, void *target)
{
	char **host = (char **)target;

	if (!read_string(loader, node, MAX_HOST_BYTES, host))
		return false;

	/* An IPv6 address has several colons; a single one starts a port. */
	const char *colon = strchr(*host, ':');

	if (strpbrk(*host, "/@[ ") || (colon && !strchr(colon + 1, ':')))
		return loader_refuse(loader, node,
				     "expected only a host name or address; \"port\", \"username\" "
				     "and \"password\" are keys of their own");
	return true;
}

static bool read_port(struct loader *loader, const struct node *node, void *target)
{
	return field_unsigned(loader, node, 1, UINT16_MAX, target);
}

static bool read_password(struct loader *loader, const struct node *node, void *target)
{
	struct mqtt_config *mqtt = target;
	const char *text = json_string_value(node->value);

	if (!text || strlen(text) > UINT16_MAX)
		return loader_refuse(loader, node, "expected up to %d bytes in double quotes",
				     UINT16_MAX);
	if (!mqtt->username)
		return loader_refuse(loader, node, "a password needs a \"username\"");
	mqtt->password = xstrdup(text);
	return true;
}

static bool read_keepalive(struct loader *loader, const struct node *node, void *target)
{
	unsigned *seconds = target;

	if (field_unsigned(loader, node, 0, UINT16_MAX, seconds) &&
	    (*seconds == 0 || *seconds >= MIN_KEEPALIVE))
		return true;
	return value_refuse(node->value, "5 to 65535 whole seconds, or 0 for none", loader->error);
}

static bool read_prefix(struct loader *loader, const struct node *node, void *target)
{
	char **prefix = (char **)target;

	if (!read_string(loader, node, MAX_PREFIX_BYTES, prefix))
		return false;
	if (strpbrk(*prefix, "+#"))
		return loader_refuse(loader, node, "a prefix cannot have the wildcards + and #");
	if (**prefix == '$')
		return loader_refuse(loader, node, "topics that start with $ are the broker's own");
	if ((*prefix)[strlen(*prefix) - 1] == '/')
		return loader_refuse(loader, node, "leave out the \"/\" at its end");
	return true;
}

#define AT(member) .offset = offsetof(struct mqtt_config, member)

static const struct field fields[] = {
	{ "host", read_host, AT(host), .missing = "\"localhost\"" },
	{ "port", read_port, AT(port) },
	{ "username", read_text, AT(username) },
	{ "password", .read = read_password },
	{ "keepalive", read_keepalive, AT(keepalive) },
	{ "client_id", read_text, AT(client_id) },
	{ "prefix", read_prefix, AT(prefix) },
};

bool mqtt_read(struct loader *loader, const struct node *node, void *target)
{
	struct config *config = target;
	struct mqtt_config *mqtt = &config->mqtt;

	mqtt->port = DEFAULT_PORT;
	mqtt->keepalive = DEFAULT_KEEPALIVE;
	if (!form_read(loader, node, FORM("broker", fields), mqtt))
		return false;
	if (!mqtt->client_id)
		mqtt->client_id = xasprintf("segmentd-%s", config->name);
	if (!mqtt->prefix)
		mqtt->prefix = xasprintf("segmentd/%s", config->name);
	return true;
}
