/* What `set` and `notify` have in common. */
#pragma once

#include "daemon/command/request.h"
#include "daemon/core/display.h"

/* Adds the request's page fields to a change, which starts as { .to = settings_default() }. */
bool content_read(struct request *request, const struct display *display,
		  struct settings_change *change);

/* Warns of what will not be seen. `page` has just got its content, or is NULL. */
void content_warn(struct request *request, const struct display *display, const struct page *page);
