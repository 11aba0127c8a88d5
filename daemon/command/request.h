/* What a command's handler works with. */
#pragma once

#include "daemon/command/command.h"

struct request {
	struct core *core;
	const struct caller *caller;
	json_t *fields;
	json_t *reply; /* already has "ok" */
	struct error error;
};

/* A handler returns false with the error set, and then has changed nothing. */
typedef bool request_handler(struct request *request);

/* NULL if it was left out. */
json_t *request_field(const struct request *request, const char *name);

/* Puts the field's name before the error. Returns false. */
bool request_blame(struct request *request, const char *field);

/*
 * Refuses any field but "cmd", "id", those in `known`, which ends with NULL, and, with
 * `page_fields`, a page's settings.
 */
bool request_expect(struct request *request, const char *const *known, bool page_fields);

#define FIELDS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* The entity named in the field of its kind; a panel may be left out where it is the only one. */
struct entity *request_target(struct request *request, enum entity_kind kind);

void request_warn(struct request *request, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
