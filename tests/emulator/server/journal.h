/* The latest lines of an endless log, numbered from 0. Zero-filled, it is empty. */
#pragma once

#include <jansson.h>
#include <stdint.h>

#define JOURNAL_SIZE 65536

struct journal {
	char *lines[JOURNAL_SIZE];
	int64_t count;
};

/* Takes the line over. */
void journal_add(struct journal *journal, char *line);

/* A new array of the lines from number `first` on; NULL if some of them are gone. */
json_t *journal_since(const struct journal *journal, int64_t first);
