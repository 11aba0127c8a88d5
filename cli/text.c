#include "cli/text.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "lib/base/memory.h"
#include "lib/base/utf8.h"

json_t *text_decode(const char *bytes, size_t size)
{
	char *text = utf8_from_bytes(bytes, size, &size);
	json_t *string = must(json_stringn_nocheck(text, size));

	free(text);
	return string;
}

static bool acts_on_terminal(int32_t character)
{
	bool control = character < 0x20 || (character >= 0x7F && character < 0xA0);
	bool reorders = (character >= 0x2028 && character <= 0x202E) ||
			(character >= 0x2066 && character <= 0x2069);

	return control || reorders;
}

void text_write(FILE *stream, const char *bytes, size_t size)
{
	json_t *string = text_decode(bytes, size);
	const char *next = json_string_value(string);
	const char *end = next + json_string_length(string);

	while (next < end) {
		int32_t character;
		size_t length =
			(size_t)utf8proc_iterate((const uint8_t *)next, end - next, &character);

		if (acts_on_terminal(character))
			fprintf(stream, "\\u%04x", (unsigned)character);
		else
			fwrite(next, 1, length, stream);
		next += length;
	}
	json_decref(string);
}

void text_print(const char *text)
{
	if (text)
		text_write(stdout, text, strlen(text));
}
