/* Most changes to bytes only break the JSON. These keep it whole, and so get past the syntax. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/memory.h"
#include "tests/fuzz/fuzz.h"

#define PIECE_SIZE 256

static const char *const values[] = {
	"null",
	"true",
	"false",
	"[]",
	"{}",
	"\"\"",
	"[null]",
	"[0,1,63]",
	"[[1]]",
	"\"\\u0000\"",
	"0",
	"1",
	"2",
	"-1",
	"-0.0",
	"0.5",
	"0.02",
	"1e-6",
	"1e-320",
	"40",
	"64",
	"100",
	"4096",
	"65536",
	"31536000",
	"1e9",
	"2147483648",
	"1790000100001",
	"1e39",
	"1e308",
	"9223372036854775807",
	"-9223372036854775808",
	"\"nan\"",
	"\"%c%s\"",
	"\"1.2.:3 long text\"",
};

static const char *const keys[] = {
	"text",		"number",	  "clock",	 "countdown",	  "bar",   "segments",
	"colons",	"decimals",	  "prefix",	 "suffix",	  "pad",   "scroll_step",
	"scroll_pause", "blink",	  "blink_cells", "ttl",		  "dwell", "id",
	"page",		"name",		  "power",	 "brightness",	  "fade",  "duration",
	"priority",	"pulse",	  "expires",	 "countdown_end", "count", "chain",
	"flip",		"max_brightness",
};

struct span {
	size_t start;
	size_t size;
};

static size_t pick(unsigned *seed, size_t count)
{
	return (size_t)rand_r(seed) % count;
}

/* Of the string or bare word that starts here; 0 if none does. */
static size_t token_size(const uint8_t *data, size_t size)
{
	size_t length = 0;

	if (*data == '"') {
		const uint8_t *end = memchr(data + 1, '"', size - 1);

		return end ? (size_t)(end - data) + 1 : 0;
	}
	while (length < size && !strchr("{}[],:\" \n", data[length]))
		length++;
	return length;
}

/* Any key, or any value but a list or an object, each as likely as another. */
static struct span pick_token(const uint8_t *data, size_t size, bool key, unsigned *seed)
{
	struct span chosen = { 0 };

	for (size_t at = 0, seen = 0, length; at < size; at += length ? length : 1) {
		length = token_size(data + at, size - at);

		bool is_key = at + length < size && data[at + length] == ':';

		if (length > 0 && length < PIECE_SIZE && is_key == key && pick(seed, ++seen) == 0)
			chosen = (struct span){ at, length };
	}
	return chosen;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
	struct span old = pick_token(data, size, false, &seed);
	const char *value = values[pick(&seed, COUNT_OF(values))];
	char piece[PIECE_SIZE];
	size_t length;

	switch (old.size > 0 ? pick(&seed, 6) : SIZE_MAX) {
	case 0: /* a value at an edge */
		length = (size_t)snprintf(piece, sizeof(piece), "%s", value);
		break;
	case 1: /* another member */
		old = (struct span){ pick_token(data, size, true, &seed).start, 0 };
		length = (size_t)snprintf(piece, sizeof(piece), "\"%s\":%s,",
					  keys[pick(&seed, COUNT_OF(keys))], value);
		break;
	case 2: { /* a value from elsewhere */
		struct span other = pick_token(data, size, false, &seed);

		length = other.size;
		memcpy(piece, data + other.start, length);
		break;
	}
	case 3: /* libFuzzer's own changes, within one value */
		if (data[old.start] == '"')
			old = (struct span){ old.start + 1, old.size - 2 };
		memcpy(piece, data + old.start, old.size);
		length = LLVMFuzzerMutate((uint8_t *)piece, old.size, sizeof(piece));
		break;
	default:
		return LLVMFuzzerMutate(data, size, max_size);
	}
	if (size - old.size + length > max_size)
		return LLVMFuzzerMutate(data, size, max_size);
	memmove(data + old.start + length, data + old.start + old.size,
		size - old.start - old.size);
	memcpy(data + old.start, piece, length);
	return size - old.size + length;
}
