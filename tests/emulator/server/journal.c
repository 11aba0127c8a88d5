#include "tests/emulator/server/journal.h"

#include <stdlib.h>

void journal_add(struct journal *journal, char *line)
{
	char **slot = &journal->lines[journal->count++ % JOURNAL_SIZE];

	free(*slot);
	*slot = line;
}

json_t *journal_since(const struct journal *journal, int64_t first)
{
	json_t *lines;

	if (first < 0 || journal->count - first > JOURNAL_SIZE)
		return NULL;
	lines = json_array();
	for (int64_t i = first; i < journal->count; i++)
		json_array_append_new(lines, json_string(journal->lines[i % JOURNAL_SIZE]));
	return lines;
}
