/* How segmentctl says that something has gone wrong. */
#pragma once

/* Writes one line to stderr, under the program's name. */
void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Returns what was allocated, or ends the program if that is NULL. */
void *allocated(void *memory) __attribute__((returns_nonnull));
