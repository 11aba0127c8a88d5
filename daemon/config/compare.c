/* What has stayed the same from one config to the next. */
#include <string.h>

#include "daemon/config/config.h"
#include "lib/chip/pin.h"

static bool same_text(const char *a, const char *b)
{
	return a && b ? strcmp(a, b) == 0 : a == b;
}

bool mqtt_config_equal(const struct mqtt_config *a, const struct mqtt_config *b)
{
	return same_text(a->host, b->host) && a->port == b->port &&
	       same_text(a->username, b->username) && same_text(a->password, b->password) &&
	       a->keepalive == b->keepalive && same_text(a->client_id, b->client_id) &&
	       same_text(a->prefix, b->prefix) && a->tls == b->tls &&
	       same_text(a->ca_file, b->ca_file) && same_text(a->cert_file, b->cert_file) &&
	       same_text(a->key_file, b->key_file);
}

bool listen_config_same_place(const struct listen_config *a, const struct listen_config *b)
{
	return same_text(a->host, b->host) && a->port == b->port;
}

bool listen_config_equal(const struct listen_config *a, const struct listen_config *b)
{
	return listen_config_same_place(a, b) && same_text(a->token, b->token);
}

bool config_same_pin(const struct config *a, struct chip_pin pin_a, const struct config *b,
		     struct chip_pin pin_b)
{
	const struct chip_spec *chip_a = &a->chips[pin_a.chip];
	const struct chip_spec *chip_b = &b->chips[pin_b.chip];
	char name_a[PIN_NAME_SIZE];
	char name_b[PIN_NAME_SIZE];

	return chip_spec_same_chip(chip_a, chip_b) &&
	       same_text(pin_name(chip_a, pin_a.pin, name_a), pin_name(chip_b, pin_b.pin, name_b));
}
