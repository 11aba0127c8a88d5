/* Cuts what arrives on a socket into lines, in bounded memory. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Starts as { 0 }. */
struct lines {
	char *bytes;
	size_t capacity;
	size_t start; /* of the next line */
	size_t searched; /* there is no line end before this */
	size_t end;
	bool skipping; /* the rest of a line that was too long */
	bool ended; /* nothing more will arrive */
};

enum line_kind {
	LINE_NONE,
	LINE_WHOLE,
	LINE_TOO_LONG,
};

/* Reads once. Call it only after lines_next has returned LINE_NONE. */
void lines_read(struct lines *lines, int fd);

/* The next line that is not blank, without its line end; valid until the next lines_read. */
enum line_kind lines_next(struct lines *lines, const char **line, size_t *size);

void lines_clear(struct lines *lines);
