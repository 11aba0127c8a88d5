/* Turns a topic under the prefix, with its payload, into a request. */
#pragma once

#include <jansson.h>

#include "lib/base/error.h"

/* What to subscribe to, under the prefix; NULL after the last. */
const char *route_filter(size_t index);

/* A new request, or NULL. */
json_t *route_request(const char *subtopic, const char *payload, size_t size, struct error *error);
