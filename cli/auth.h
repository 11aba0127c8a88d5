/* The token that a TCP port may ask for. It comes from a file: anyone can read a command line. */
#pragma once

#include "cli/call.h"

/* Gives the token in the call's `token_file`, if it has one. Returns the exit status. */
int auth_give(const struct call *call, struct connection *connection);

/* The verb `auth`. */
int auth_run(const struct call *call);
