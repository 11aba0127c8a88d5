#include "daemon/mqtt/recall.h"

#include <jansson.h>
#include <stdint.h>
#include <stdlib.h>

#include "lib/base/memory.h"

#define FNV_OFFSET_BASIS UINT64_C(0xcbf29ce484222325)
#define FNV_PRIME UINT64_C(0x100000001b3)

struct recall {
	json_t *digests[RECALL_KIND_COUNT]; /* by name, oldest first */
};

/* FNV-1a, less the bit that a JSON integer has no room for. */
static json_int_t digest(const char *bytes, size_t size)
{
	uint64_t hash = FNV_OFFSET_BASIS;

	for (size_t i = 0; i < size; i++)
		hash = (hash ^ (unsigned char)bytes[i]) * FNV_PRIME;
	return (json_int_t)(hash & INT64_MAX);
}

struct recall *recall_new(void)
{
	struct recall *recall = xcalloc(1, sizeof(*recall));

	for (unsigned kind = 0; kind < RECALL_KIND_COUNT; kind++)
		recall->digests[kind] = json_object();
	return recall;
}

void recall_free(struct recall *recall)
{
	if (!recall)
		return;
	for (unsigned kind = 0; kind < RECALL_KIND_COUNT; kind++)
		json_decref(recall->digests[kind]);
	free(recall);
}

void recall_note(struct recall *recall, struct recall_source source, const char *bytes, size_t size)
{
	json_t *digests = recall->digests[source.kind];
	json_t *last = json_object_get(digests, source.name);

	if (last) {
		json_integer_set(last, digest(bytes, size));
		return;
	}
	if (json_object_size(digests) == RECALL_MAX_SOURCES)
		json_object_del(digests, json_object_iter_key(json_object_iter(digests)));
	json_object_set_new_nocheck(digests, source.name, json_integer(digest(bytes, size)));
}

void recall_forget(struct recall *recall, struct recall_source source)
{
	json_object_del(recall->digests[source.kind], source.name);
}

void recall_forget_if(struct recall *recall, bool (*is_gone)(const void *data, const char *name),
		      const void *data)
{
	const char *name;
	json_t *unused;
	void *next;

	for (unsigned kind = 0; kind < RECALL_KIND_COUNT; kind++) {
		json_object_foreach_safe(recall->digests[kind], next, name, unused) {
			if (is_gone(data, name))
				json_object_del(recall->digests[kind], name);
		}
	}
}

bool recall_is_last(const struct recall *recall, struct recall_source source, const char *bytes,
		    size_t size)
{
	const json_t *last = json_object_get(recall->digests[source.kind], source.name);

	return last && json_integer_value(last) == digest(bytes, size);
}
