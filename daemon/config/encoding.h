/* A file's bytes as text, however an editor saved them. */
#pragma once

#include <stddef.h>

/*
 * Takes UTF-8 or UTF-16, with or without a byte-order mark, or Windows-1252. Returns UTF-8 whose
 * lines end in "\n", for the caller to free. A NUL becomes another control character.
 */
char *encoding_decode(const char *bytes, size_t size);
