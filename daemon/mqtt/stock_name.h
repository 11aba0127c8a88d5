/* The host names that operating systems' images give to every board. */
#pragma once

#include <stdbool.h>

bool stock_name_matches(const char *name);
