/* Replies and events for people to read. Scripts use --json. */
#pragma once

#include <jansson.h>

/* Any reply, a field a line. */
void print_fields(json_t *reply);
void print_list(json_t *reply);
void print_event(json_t *event);
/* The cell, segment and pin of a `test` event. */
void print_walk_step(json_t *event);
