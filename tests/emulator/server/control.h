/* What a test asks of the bench. tests/e2e/rig/board.py is the other end. */
#pragma once

#include "tests/emulator/server/bench.h"

/* Carries out {"verb": ...}. Returns a new {"result": ...} or {"error": "why"}. */
json_t *control_run(struct bench *bench, json_t *request);
