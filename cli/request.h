/* Turns a verb's arguments into a request. The daemon judges the values; this only the form. */
#pragma once

#include "cli/call.h"

/*
 * Sets the call's `request`, which the caller frees in any case, and `streamed_field`, from
 * arguments that end with NULL. Says what is wrong if it returns false.
 */
bool request_build(struct call *call, char *const *arguments);
