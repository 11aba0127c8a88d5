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

/* The same, but NULL for a JSON null too. */
json_t *request_option(const struct request *request, const char *name);

/* Reads an optional time, and leaves `time` as it is without one. */
bool request_seconds(struct request *request, const char *name, double min, usec_t *time);

/* Likewise for a name. */
bool request_name(struct request *request, const char *field, char name[NAME_SIZE]);

/* Puts the field's name before the error. Returns false. */
bool request_blame(struct request *request, const char *field);

/*
 * Refuses any field but "cmd", "id", those in `known`, which ends with NULL, and, with
 * `page_fields`, a page's settings.
 */
bool request_expect(struct request *request, const char *const *known, bool page_fields);

#define FIELDS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* The kind of entity that the request names; a panel if it names no other. */
enum entity_kind request_target_kind(const struct request *request);

/* The entity named in the field of its kind; a panel may be left out where it is the only one. */
struct entity *request_target(struct request *request, enum entity_kind kind);

void request_warn(struct request *request, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Takes NULL for no chip. */
void request_warn_if_offline(struct request *request, const struct entity *chip);
