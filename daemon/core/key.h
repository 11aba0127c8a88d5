/* A key at work: turns its readings into key events. */
#pragma once

#include "daemon/core/core.h"

struct key;

static inline struct key *key_of(struct entity *entity)
{
	return (struct key *)entity;
}

struct entity *key_new(struct core *core, size_t index);
void key_free(struct entity *entity);

void key_read(struct key *key, bool pressed, usec_t when);

/* Its chip has gone: a key that is held is released. */
void key_abandon(struct key *key);

bool key_is_pressed(const struct key *key);
