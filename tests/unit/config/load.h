/* Loads configs from strings. To keep them readable, ' stands for " in configs and messages. */
#pragma once

#include <stdlib.h>
#include <string.h>

#include "daemon/config/config.h"
#include "lib/base/memory.h"
#include "tests/unit/unit.h"

struct refusal {
	const char *config;
	const char *message; /* how it starts */
};

static inline char *with_double_quotes(const char *text)
{
	char *copy = xstrdup(text);

	for (char *at = strchr(copy, '\''); at; at = strchr(at, '\''))
		*at = '"';
	return copy;
}

static inline struct config *try_load(const char *text, struct error *error)
{
	char *json = with_double_quotes(text);
	struct config *config = config_parse("t.json", json, strlen(json), error);

	free(json);
	return config;
}

static inline struct config *load(const char *text)
{
	struct error error;
	struct config *config = try_load(text, &error);

	if (!config)
		fail_msg("%s", error.message);
	return must(config);
}

static inline void assert_refusals(const struct refusal *refusals, size_t count)
{
	size_t wrong = 0;

	for (size_t i = 0; i < count; i++) {
		struct error error = { .message = "(accepted)" };
		struct config *config = try_load(refusals[i].config, &error);
		char *message = with_double_quotes(refusals[i].message);

		if (config || error.code != ERROR_BAD_CONFIG ||
		    strncmp(error.message, message, strlen(message)) != 0) {
			print_error("expected: %s\n     got: %s\n", message, error.message);
			wrong++;
		}
		free(message);
		config_free(config);
	}
	assert_int_equal(wrong, 0);
}
