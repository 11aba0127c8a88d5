#include "tests/unit/config/load.h"

static struct config *load_file(const char *name)
{
	const char *top = getenv("srcdir");
	char *path = xasprintf("%s/config/%s.json", top ? top : ".", name);
	struct error error;
	struct config *config = config_load(path, &error);

	free(path);
	if (!config)
		fail_msg("%s", error.message);
	return must(config);
}

static void the_default_has_no_chips(void **state)
{
	struct config *config = load_file("segmentd");

	(void)state;
	assert_int_equal(config->chip_count, 0);
	config_free(config);
}

static void the_examples_have_what_they_say(void **state)
{
	static const struct {
		const char *name;
		unsigned cells, leds, keys;
	} examples[] = {
		{ "examples/max6950", 5, 40, 0 },	  { "examples/max6951", 8, 64, 0 },
		{ "examples/max6956", 4, 28, 0 },	  { "examples/max6957", 3, 24, 0 },
		{ "examples/max6958", 4, 32, 0 },	  { "examples/max6959", 4, 32, 0 },
		{ "examples/eleven-digits", 11, 88, 0 },  { "examples/seven-digits", 7, 56, 0 },
		{ "examples/sixteen-segment", 3, 51, 0 }, { "examples/keypad", 4, 32, 8 },
		{ "examples/six-chips", 27, 216, 0 },
	};

	(void)state;
	for (size_t i = 0; i < COUNT_OF(examples); i++) {
		struct config *config = load_file(examples[i].name);

		assert_int_equal(config->panel_count, 1);
		assert_string_equal(config->panels->name, "main");
		assert_int_equal(config->panels->wiring.cell_count, examples[i].cells);
		assert_int_equal(config->panels->wiring.wire_count, examples[i].leds);
		assert_int_equal(config->key_count, examples[i].keys);
		config_free(config);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_default_has_no_chips),
		cmocka_unit_test(the_examples_have_what_they_say),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
