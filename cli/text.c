#include "cli/text.h"

#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "cli/failure.h"

#define MAX_UTF8_PER_BYTE 3

static json_t *decode_windows_1252(const char *bytes, size_t size)
{
	iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
	bool have_converter = (intptr_t)converter != -1;
	size_t room = size * MAX_UTF8_PER_BYTE;
	char *utf8 = allocated(malloc(room + 1));
	char *in = (char *)bytes;
	char *out = utf8;
	json_t *string;

	while (size > 0) {
		if (have_converter && iconv(converter, &in, &size, &out, &room) != (size_t)-1)
			break;
		/* Five bytes have no character, and a stripped-down libc may know only ASCII. */
		*out++ = (unsigned char)*in < 0x80 ? *in : '?';
		in++;
		size--;
		room--;
	}
	string = json_stringn(utf8, out - utf8);
	free(utf8);
	if (have_converter)
		iconv_close(converter);
	return allocated(string);
}

json_t *text_decode(const char *bytes, size_t size)
{
	json_t *string = json_stringn(bytes, size);

	return string ? string : decode_windows_1252(bytes, size);
}

/* Reads one character of valid UTF-8, and returns its length. */
static size_t read_character(const char *utf8, uint32_t *character)
{
	const unsigned char *bytes = (const unsigned char *)utf8;
	size_t length = 1;

	*character = bytes[0];
	if (bytes[0] < 0x80)
		return length;
	length = 2 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
	*character &= 0x7FU >> length;
	for (size_t i = 1; i < length; i++)
		*character = *character << 6 | (bytes[i] & 0x3F);
	return length;
}

static bool acts_on_terminal(uint32_t character)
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
		uint32_t character;
		size_t length = read_character(next, &character);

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
