/* The verb `events`. */
#pragma once

#include "cli/call.h"

/* Prints events until the daemon or the reader goes away. Returns the exit status. */
int events_run(const struct call *call);
