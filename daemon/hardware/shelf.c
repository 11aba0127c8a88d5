#include "daemon/hardware/shelf.h"

#include <stdlib.h>
#include <string.h>

#include "lib/base/memory.h"

void shelf_put(struct shelf *shelf, struct held_line held)
{
	shelf->lines = xreallocarray(shelf->lines, shelf->count + 1, sizeof(held));
	shelf->lines[shelf->count++] = held;
}

struct held_line shelf_take(struct shelf *shelf, const char *name, enum line_mode mode)
{
	for (size_t i = 0; i < shelf->count; i++) {
		struct held_line held = shelf->lines[i];
		bool serves = held.mode == mode ||
			      (line_mode_is_output(held.mode) && line_mode_is_output(mode));

		if (serves && strcmp(held.line->name, name) == 0) {
			shelf->lines[i] = shelf->lines[--shelf->count];
			return held;
		}
	}
	return (struct held_line){ 0 };
}

void shelf_clear(struct shelf *shelf)
{
	struct error ignored;

	for (size_t i = 0; i < shelf->count; i++) {
		if (shelf->lines[i].is_led)
			line_set(shelf->lines[i].line, false, &ignored);
		line_release(shelf->lines[i].line);
	}
	free(shelf->lines);
	*shelf = (struct shelf){ 0 };
}
