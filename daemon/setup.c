#include "daemon/setup.h"

#include <stdlib.h>

#include "daemon/bindings.h"
#include "lib/base/memory.h"

static void replace(char **setting, const char *value)
{
	free(*setting);
	*setting = xstrdup(value);
}

struct config *setup_load(const struct options *options, struct error *error)
{
	struct config *config = config_load(options->config, error);

	if (!config || !bindings_check(config, error)) {
		config_free(config);
		return NULL;
	}
	if (options->socket)
		replace(&config->socket, options->socket);
	/* A simulation must not touch the state of the real display. */
	if (options->state || options->simulate)
		replace(&config->state, options->state);
	return config;
}
