/* Entities as the protocol shows them. Each function returns a new object. */
#pragma once

#include "daemon/core/display.h"

/* What clients have set, for state events and the start of a `get`. Not for a chip. */
json_t *describe_state(struct entity *entity);

/* What is on view at present: the rest of a panel's `get`. */
json_t *describe_view(struct display *display);

/* The fields of a frame event, for the frame last drawn. */
json_t *describe_frame(const struct display *display);
