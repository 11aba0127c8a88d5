#include "daemon/mqtt/stock_name.h"

#include "tests/unit/unit.h"

static void images_give_stock_names(void **state)
{
	(void)state;
	assert_true(stock_name_matches("raspberrypi"));
	assert_true(stock_name_matches("localhost"));
	assert_true(stock_name_matches("DietPi"));
	assert_true(stock_name_matches("orangepizero3"));
}

static void people_give_others(void **state)
{
	(void)state;
	assert_false(stock_name_matches("hall"));
	assert_false(stock_name_matches("raspberrypi-hall"));
	assert_false(stock_name_matches("orange"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(images_give_stock_names),
		cmocka_unit_test(people_give_others),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
