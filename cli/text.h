/* Text from outside: makes it UTF-8 on the way in, and harmless to a terminal on the way out. */
#pragma once

#include <jansson.h>
#include <stdio.h>

/* A new JSON string. Bytes that are not UTF-8 are taken for Windows-1252, as the daemon does. */
json_t *text_decode(const char *bytes, size_t size);

/* Writes what a terminal would act on as \uXXXX, so JSON stays JSON. */
void text_write(FILE *stream, const char *bytes, size_t size);
void text_print(const char *text);
