/* The whole daemon: the core and its front ends, from start through any reloads to the end. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/options.h"

/* Takes over the config, and runs until it is told to stop. False if it could not start. */
bool service_run(const struct options *options, struct config *config);
