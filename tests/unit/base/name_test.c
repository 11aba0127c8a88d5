#include "lib/base/name.h"

#include <string.h>

#include "tests/unit/unit.h"

static void a_name_is_1_to_64_plain_characters(void **state)
{
	char name[66] = "";

	(void)state;
	assert_true(name_is_valid("Hall_2-b"));
	assert_false(name_is_valid(""));
	assert_false(name_is_valid("a/b"));
	assert_false(name_is_valid("é"));
	assert_true(name_is_valid(memset(name, 'a', 64)));
	assert_false(name_is_valid(memset(name, 'a', 65)));
}

static const char *nearest(const char *typed)
{
	struct suggestion suggestion = { .typed = typed };

	suggestion_offer(&suggestion, "chain");
	suggestion_offer(&suggestion, "main");
	suggestion_offer(&suggestion, "brightness");
	return suggestion.nearest;
}

static void only_a_slip_gets_a_suggestion(void **state)
{
	char endless[1000] = "";

	(void)state;
	assert_string_equal(nearest("mian"), "main");
	assert_string_equal(nearest("MAIN"), "main");
	assert_string_equal(nearest("brigtnes"), "brightness");
	assert_null(nearest("volume"));
	assert_null(nearest(""));
	assert_null(nearest(memset(endless, 'm', sizeof(endless) - 1)));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_name_is_1_to_64_plain_characters),
		cmocka_unit_test(only_a_slip_gets_a_suggestion),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
