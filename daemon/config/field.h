/* Reads an object of the config by a table of its keys. */
#pragma once

#include "daemon/config/loader.h"
#include "lib/base/memory.h"

typedef bool field_reader(struct loader *loader, const struct node *node, void *target);

/* Keys are read in the order of their table, so a reader may rely on the rows above it. */
struct field {
	const char *name;
	field_reader *read; /* NULL: the caller reads it */
	size_t offset; /* of the reader's target within the object's */
	const char *missing; /* an example, if the key is required */
	unsigned needs; /* features, without which the object does not take the key */
};

struct form {
	const char *subject; /* "panel", for "a panel takes ..." */
	const struct field *fields;
	size_t count;
	unsigned features;
};

#define FORM(subject_, fields_) \
	((struct form){ .subject = (subject_), .fields = (fields_), .count = COUNT_OF(fields_) })

bool form_read(struct loader *loader, const struct node *object, struct form form, void *target);

/* Blames an unknown key, and offers the nearest if there is one. Returns false. */
bool field_refuse_unknown(struct loader *loader, const struct node *member, const char *nearest);

bool field_is_object(struct loader *loader, const struct node *node);

/* Checks that a node is an object whose keys are valid names. */
bool field_has_names(struct loader *loader, const struct node *node);

/* A printable string of 1 to `max` bytes, or NULL. The error does not quote it. */
const char *field_string(struct loader *loader, const struct node *node, size_t max);

/* Readers, named for their targets: bool, double, and a usec_t that 0 turns off. */
field_reader field_switch;
field_reader field_percent;
field_reader field_period;

/* "low" or "high", into a bool. */
field_reader field_active_low;

/* An unsigned. */
field_reader field_port;

/* A char *. A relative path is a systemd credential if there is one, else beside the config. */
field_reader field_file;

/* An unsigned from `min` to `max`. */
bool field_unsigned(struct loader *loader, const struct node *node, unsigned min, unsigned max,
		    unsigned *target);

/* One of two words. */
bool field_either(struct loader *loader, const struct node *node, const char *first,
		  const char *second, bool *is_first);
