/* What was last taken from each source, so that the broker's replay of it changes nothing. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Of each kind of source. Beyond it, the one that was noted first is forgotten. */
#define RECALL_MAX_SOURCES 8192

/* Apart, so that pages that come and go crowd out nothing that the config names. */
enum recall_kind {
	RECALL_CONFIGURED,
	RECALL_PAGE,
	RECALL_KIND_COUNT,
};

struct recall_source {
	enum recall_kind kind;
	const char *name;
};

struct recall;

struct recall *recall_new(void);
void recall_free(struct recall *recall);

/* Keeps only a digest of the bytes, and allocates only for a new source. */
void recall_note(struct recall *recall, struct recall_source source, const char *bytes,
		 size_t size);
void recall_forget(struct recall *recall, struct recall_source source);
void recall_forget_if(struct recall *recall, bool (*is_gone)(const void *data, const char *name),
		      const void *data);

bool recall_is_last(const struct recall *recall, struct recall_source source, const char *bytes,
		    size_t size);
