/* A page's number as the text that suits its panel. */
#pragma once

#include "lib/panel/layout.h"

/*
 * With as many of its decimals as fit, and none if it is too long even so. The caller frees it.
 * `overflows` says whether a digit lies beyond the panel's last cell.
 */
char *number_text(const struct settings *settings, const struct layout *layout, bool *overflows);
