/* How segmentctl says that something has gone wrong. */
#pragma once

/* Writes one line to stderr, under the program's name. */
void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));
