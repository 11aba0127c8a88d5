/* The token that a TCP port may ask for. It comes from a file: anyone can read a command line. */
#pragma once

#include "cli/call.h"

/* Gives the daemon the token in the call's `token_file`. Returns the exit status. */
int auth_run(const struct call *call);
