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

/* Reads once, and returns how much. Call it only after lines_next has returned false. */
size_t lines_read(struct lines *lines, int fd);

/*
 * The next line that is not blank, without its line end; valid until the next lines_read. Of a line
 * over MESSAGE_MAX_BYTES it gives only a start that is over that too.
 */
bool lines_next(struct lines *lines, const char **line, size_t *size);

void lines_clear(struct lines *lines);
