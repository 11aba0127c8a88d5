#include "lib/text/decimal.h"

#include <assert.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

#include "lib/base/memory.h"

#define DIGITS "0123456789"
#define SPACES " \t\r\n"
#define MINUS_SIGN "\xE2\x88\x92"
/* More than the digits of any input can make up for. */
#define EXPONENT_LIMIT 100000000L

/* The parts of a number, where they stand in its text. */
struct written {
	bool negative;
	const char *whole;
	long whole_count;
	bool has_comma;
	const char *fraction;
	long fraction_count;
	long exponent;
};

static bool is_blank(const char *text)
{
	return text[strspn(text, SPACES)] == '\0';
}

static bool means_no_value(const char *text)
{
	static const char *const words[] = {
		"", "null", "unknown", "unavailable", "none", "nan", "-nan",
	};

	for (size_t i = 0; i < COUNT_OF(words); i++) {
		size_t size = strlen(words[i]);

		if (strncasecmp(text, words[i], size) == 0 && is_blank(text + size))
			return true;
	}
	return false;
}

/* Returns whether it is a minus. */
static bool take_sign(const char **text)
{
	char first = **text;

	if (strncmp(*text, MINUS_SIGN, strlen(MINUS_SIGN)) == 0) {
		*text += strlen(MINUS_SIGN);
		return true;
	}
	*text += first == '-' || first == '+';
	return first == '-';
}

static long take_digits(const char **text)
{
	size_t count = strspn(*text, DIGITS);

	*text += count;
	return (long)count;
}

static bool take_exponent(const char **text, long *exponent)
{
	bool negative = take_sign(text);
	const char *digits = *text;
	long count = take_digits(text);

	for (long i = 0; i < count && *exponent < EXPONENT_LIMIT; i++)
		*exponent = *exponent * 10 + (digits[i] - '0');
	if (negative)
		*exponent = -*exponent;
	return count > 0;
}

static bool split(const char *text, struct written *number)
{
	number->negative = take_sign(&text);
	number->whole = text;
	number->whole_count = take_digits(&text);
	number->has_comma = *text == ',';
	text += *text == '.' || *text == ',';
	number->fraction = text;
	number->fraction_count = take_digits(&text);
	if (*text == 'e' || *text == 'E') {
		text++;
		if (!take_exponent(&text, &number->exponent))
			return false;
	}
	return number->whole_count + number->fraction_count > 0 && is_blank(text);
}

static bool comma_may_mark_thousands(const struct written *number)
{
	return number->has_comma && number->fraction_count == 3 && number->whole_count >= 1 &&
	       number->whole_count <= 3 && number->whole[0] != '0';
}

/* Place 0 is the first digit written. Zeros go on without end on both sides. */
static char digit_at(const struct written *number, long place)
{
	if (place < 0 || place >= number->whole_count + number->fraction_count)
		return '0';
	if (place < number->whole_count)
		return number->whole[place];
	return number->fraction[place - number->whole_count];
}

static enum decimal_reading write_plain(const struct written *number, char *plain)
{
	long point = number->whole_count + number->exponent;
	long first = 0;
	long end = number->whole_count + number->fraction_count;

	if (end > point + DECIMAL_MAX_DIGITS)
		end = point + DECIMAL_MAX_DIGITS;
	while (first < end && digit_at(number, first) == '0')
		first++;
	while (first < end && digit_at(number, end - 1) == '0')
		end--;
	if (first >= end) {
		memcpy(plain, "0", sizeof("0"));
		return DECIMAL_OK;
	}
	if (point - first > DECIMAL_MAX_DIGITS)
		return DECIMAL_TOO_LARGE;
	if (number->negative)
		*plain++ = '-';
	for (long place = first < point ? first : point - 1; place < point || place < end;
	     place++) {
		if (place == point)
			*plain++ = '.';
		*plain++ = digit_at(number, place);
	}
	*plain = '\0';
	return DECIMAL_OK;
}

enum decimal_reading decimal_parse(const char *text, char plain[DECIMAL_SIZE])
{
	struct written number = { 0 };

	text += strspn(text, SPACES);
	if (!split(text, &number))
		return means_no_value(text) ? DECIMAL_NO_VALUE : DECIMAL_INVALID;
	if (comma_may_mark_thousands(&number))
		return DECIMAL_AMBIGUOUS;
	return write_plain(&number, plain);
}

size_t decimal_places(const char *plain)
{
	const char *point = strchr(plain, '.');

	return point ? strlen(point + 1) : 0;
}

size_t decimal_significant_digits(const char *plain)
{
	size_t seen = 0;
	size_t significant = 0;

	for (plain += strspn(plain, "-0."); *plain; plain++) {
		if (*plain == '.')
			continue;
		seen++;
		if (*plain != '0')
			significant = seen;
	}
	return significant;
}

void decimal_round(const char *plain, size_t places, char rounded[DECIMAL_SIZE])
{
	assert(places <= DECIMAL_MAX_DIGITS);

	struct written number = { 0 };
	char digits[DECIMAL_SIZE] = "0"; /* which takes a carry */

	split(plain, &number);

	long last = number.whole_count + (long)places;

	for (long place = 0; place < last; place++)
		digits[place + 1] = digit_at(&number, place);
	if (digit_at(&number, last) >= '5') {
		long place = last;

		for (; digits[place] == '9'; place--)
			digits[place] = '0';
		digits[place]++;
	}
	if (number.negative && digits[strspn(digits, "0")] != '\0')
		*rounded++ = '-';
	for (long place = digits[0] == '0'; place <= last; place++) {
		if (place == number.whole_count + 1)
			*rounded++ = '.';
		*rounded++ = digits[place];
	}
	*rounded = '\0';
}
