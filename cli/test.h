/* The `test` verb, which follows a walk from LED to LED. */
#pragma once

#include "cli/call.h"

int test_run(const struct call *call);
