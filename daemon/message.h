/* The protocol's messages as bytes: one JSON object each. */
#pragma once

#include <jansson.h>

#include "lib/base/error.h"

#define MESSAGE_MAX_BYTES ((size_t)64 * 1024)

/* A new object, or NULL. A byte-order mark may come first. */
json_t *message_parse(const char *bytes, size_t size, struct error *error);

/* Refuses a message for its size. Returns false. */
bool message_too_large(struct error *error);

/* On one line, without a line end. The caller frees it. */
char *message_format(const json_t *message);
