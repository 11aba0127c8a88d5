#include "lib/base/error.h"

#include <string.h>

#include "lib/base/utf8.h"
#include "tests/unit/unit.h"

static void a_message_grows_at_both_ends(void **state)
{
	struct error error;

	(void)state;
	assert_false(error_set(&error, ERROR_NOT_FOUND, "no key \"%s\"", "%n\x1B"));
	assert_false(error_prefix(&error, "line %d: ", 3));
	assert_false(error_append(&error, "; there are none"));
	assert_string_equal(error.message, "line 3: no key \"%n?\"; there are none");
	assert_string_equal(error_code_name(error.code), "not_found");
}

static void a_message_cut_short_is_still_utf8(void **state)
{
	struct error error;

	(void)state;
	error_set(&error, ERROR_BAD_VALUE, "%*s€", ERROR_MESSAGE_SIZE - 3, "");
	error_append(&error, "more");
	assert_int_equal(strlen(error.message), ERROR_MESSAGE_SIZE - 1);
	assert_true(utf8_is_valid(error.message, strlen(error.message)));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_message_grows_at_both_ends),
		cmocka_unit_test(a_message_cut_short_is_still_utf8),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
