#include "daemon/config/encoding.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "lib/base/memory.h"
#include "lib/base/utf8.h"

#define SUBSTITUTE 0x1A
#define REPLACEMENT 0xFFFD
#define HIGH_SURROGATE 0xD800
#define LOW_SURROGATE 0xDC00

static bool skip_mark(const char **bytes, size_t *size, const char *mark)
{
	size_t length = strlen(mark);

	if (*size < length || memcmp(*bytes, mark, length) != 0)
		return false;
	*bytes += length;
	*size -= length;
	return true;
}

static int32_t unit_at(const char *bytes, bool big_endian)
{
	return (uint8_t)bytes[!big_endian] << 8 | (uint8_t)bytes[big_endian];
}

static char *from_utf16(const char *bytes, size_t size, bool big_endian)
{
	uint8_t *text = xcalloc(size / 2 + 1, 3);
	uint8_t *end = text;

	for (size_t at = 0; at + 2 <= size; at += 2) {
		int32_t code = unit_at(bytes + at, big_endian);
		int32_t next = at + 4 <= size ? unit_at(bytes + at + 2, big_endian) : 0;

		if ((code & 0xFC00) == HIGH_SURROGATE && (next & 0xFC00) == LOW_SURROGATE) {
			code = 0x10000 + ((code - HIGH_SURROGATE) << 10) + (next - LOW_SURROGATE);
			at += 2;
		} else if (!utf8proc_codepoint_valid(code)) {
			code = REPLACEMENT;
		}
		end += utf8proc_encode_char(code ? code : SUBSTITUTE, end);
	}
	return (char *)text;
}

static char *from_bytes(const char *bytes, size_t size)
{
	char *copy = xcalloc(size, 1);

	for (size_t i = 0; i < size; i++)
		copy[i] = (char)(bytes[i] ? bytes[i] : SUBSTITUTE);

	char *text = utf8_from_bytes(copy, size, NULL);

	free(copy);
	return text;
}

static char *to_utf8(const char *bytes, size_t size)
{
	if (skip_mark(&bytes, &size, "\xFF\xFE"))
		return from_utf16(bytes, size, false);
	if (skip_mark(&bytes, &size, "\xFE\xFF"))
		return from_utf16(bytes, size, true);
	/* A config starts with an ASCII character, half of which is zero in UTF-16. */
	if (size >= 2 && (!bytes[0] || !bytes[1]))
		return from_utf16(bytes, size, !bytes[0]);
	skip_mark(&bytes, &size, "\xEF\xBB\xBF");
	return from_bytes(bytes, size);
}

char *encoding_decode(const char *bytes, size_t size)
{
	char *text = to_utf8(bytes, size);
	char *end = text;

	for (const char *at = text; *at; at++) {
		if (at[0] != '\r')
			*end++ = at[0];
		else if (at[1] != '\n')
			*end++ = '\n';
	}
	*end = '\0';
	return text;
}
