/* The config that the daemon runs with: the file, the command line and the environment together. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/options.h"

/* Checked whole, key bindings too. NULL on failure. */
struct config *setup_load(const struct options *options, struct error *error);
