/* Entities as the protocol shows them. Each function returns a new value. */
#pragma once

#include "daemon/core/display.h"

/* What clients have set, for state events and the start of a `get`. Not for a chip. */
json_t *describe_state(struct entity *entity);

/* What is on view at present: the rest of a panel's `get`. */
json_t *describe_view(struct display *display);

/* The fields of a test event. */
json_t *describe_wire(const struct display *display, const struct wire *wire);

/* A string: "CHIP:PIN". */
json_t *describe_pin(const struct config *config, struct chip_pin pin);

/* The fields of a frame event, for the frame last drawn. */
json_t *describe_frame(const struct display *display);
