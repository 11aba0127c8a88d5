/* One run of segmentctl: what the command line asked for, and the connection to do it on. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

struct call {
	const struct verb *verb;
	json_t *request; /* what the verb's arguments came to */
	const char *streamed_field; /* the field that standard input feeds, or NULL */
	const char *socket;
	const char *token_file; /* or NULL */
	const char *caption;
	bool json;
	struct connection *connection;
};
