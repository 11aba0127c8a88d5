/* A chip that blinks by itself sends no frames for it, so `watch` makes up the dark halves. */
#pragma once

#include <jansson.h>

/*
 * A new reference to a frame event as it looks at `now`, in seconds; NULL for NULL.
 * If it blinks, `change` is lowered to the time at which it next looks otherwise.
 */
json_t *blink_apply(json_t *frame, double now, double *change);
