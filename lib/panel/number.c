#include "lib/panel/number.h"

#include <stdlib.h>
#include <string.h>

#include "lib/base/memory.h"
#include "lib/text/decimal.h"

static char *repeat(char character, size_t count)
{
	return memset(xcalloc(count + 1, 1), character, count);
}

/* The prefix and the suffix may be NULL. */
static char *compose(const char *prefix, size_t zeros, const char *number, const char *suffix)
{
	bool negative = *number == '-';
	char *padding = repeat('0', zeros);
	char *text = xasprintf("%s%s%s%s%s", prefix ? prefix : "", negative ? "-" : "", padding,
			       number + negative, suffix ? suffix : "");

	free(padding);
	return text;
}

static bool fits(const struct layout *layout, const char *prefix, size_t zeros, const char *number,
		 const char *suffix)
{
	char *text = compose(prefix, zeros, number, suffix);
	bool fitting = layout_would_fit(layout, text);

	free(text);
	return fitting;
}

/* Of a number that fits. Searched for, since zeros may move a point to a cell that has none. */
static size_t most_zeros(const struct settings *settings, const struct layout *layout,
			 const char *number)
{
	size_t fitting = 0;
	size_t too_many = layout_width(layout);

	while (fitting + 1 < too_many) {
		size_t zeros = (fitting + too_many) / 2;

		if (fits(layout, settings->prefix, zeros, number, settings->suffix))
			fitting = zeros;
		else
			too_many = zeros;
	}
	return fitting;
}

char *number_text(const struct settings *settings, const struct layout *layout, bool *overflows)
{
	const char *plain = settings->content.text;
	size_t width = layout_width(layout);
	char number[DECIMAL_SIZE];

	*overflows = false;
	if (!plain)
		return repeat('-', width);

	size_t places = settings->decimals == DECIMALS_AUTO ? decimal_places(plain)
							    : (size_t)settings->decimals;

	for (places = places < width ? places : width;; places--) {
		decimal_round(plain, places, number);
		if (fits(layout, settings->prefix, 0, number, settings->suffix))
			break;
		if (places == 0) {
			*overflows = !fits(layout, settings->prefix, 0, number, NULL);
			return compose(settings->prefix, 0, number, settings->suffix);
		}
	}
	return compose(settings->prefix, settings->pad ? most_zeros(settings, layout, number) : 0,
		       number, settings->suffix);
}
