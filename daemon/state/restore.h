/* Brings a snapshot back to life. */
#pragma once

#include "daemon/core/core.h"

/*
 * Applies a result of format_parse to a core that has not drawn yet. Whatever does not suit the
 * config is left out and logged.
 */
void restore(struct core *core, const json_t *snapshot, usec_t saved, struct instant now);
