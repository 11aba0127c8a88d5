/* A real GPIO line: its chip by path, label or search, and the line by name or offset. */
#pragma once

#include "lib/bus/line.h"

struct line *gpio_line_request(const struct host_line *where, enum line_mode mode,
			       struct error *error);
