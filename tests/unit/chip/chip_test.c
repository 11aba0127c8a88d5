/* What every driver promises. */
#include "lib/base/memory.h"
#include "tests/unit/chip/bench.h"

struct circuit {
	const char *name;
	const char *type;
	bool readback;
	const char *leds;
	const char *lit;
	const char *outputs;
	uint8_t registers[16]; /* worth corrupting; 0 ends them */
};

/* clang-format off */
static const struct circuit circuits[] = {
	{ "max6950", "max6950", false, "D0-D4", "D0.a D4.dp", "", { 1, 2, 3, 4, 7, 0x20, 0x24 } },
	{ "max6951", "max6951", false, "D0-D7", "D1.b D7.g", "", { 1, 2, 3, 4, 7, 0x20, 0x27 } },
	{ "max6956", "max6956", false, "P4-P27", "P4 P13 P27", "P28-P29",
	  { 2, 4, 6, 7, 9, 0x0F, 0x12, 0x1F, 0x24, 0x25, 0x3C } },
	{ "max6957, write-only", "max6957", false, "P4-P27", "P4 P13 P27", "P28-P29",
	  { 2, 4, 6, 7, 9, 0x0F, 0x12, 0x1F, 0x24, 0x25, 0x3C } },
	{ "max6957, read back", "max6957", true, "P4-P27", "P4 P13 P27", "P28-P29",
	  { 2, 4, 6, 7, 9, 0x0F, 0x12, 0x1F, 0x24, 0x25, 0x3C } },
	{ "max6958", "max6958", false, "D0-D3 S0-S7", "D0.a D3.f S7", "",
	  { 1, 2, 3, 4, 7, 0x20, 0x24 } },
	{ "max6959", "max6959", false, "D0-D3 S0-S3", "D0.a D3.f S3", "OUT",
	  { 1, 2, 3, 4, 7, 0x20, 0x24 } },
};
/* clang-format on */

static const struct circuit *circuit;

static struct bench *start(void **state)
{
	struct bench *bench = *state;

	bench->spec = spec_of(circuit->type);
	bench->spec.place.readback = circuit->readback;
	put_pins(&bench->spec, &bench->spec.leds, circuit->leds);
	put_pins(&bench->spec, &bench->spec.outputs, circuit->outputs);
	bench->image.high = bench->spec.outputs;
	bench_connect(bench, NULL);
	bench_draw(bench, circuit->leds, 5, circuit->lit);
	bench_write(bench);
	assert_null(link_failed(bench->link));
	return bench;
}

static void assert_resets(const struct bench *bench, unsigned resets)
{
	assert_int_equal(chip_resets(bench->chip), chip_spec_readable(&bench->spec) ? resets : 0);
}

static void shows_the_image_and_then_rests(void **state)
{
	struct bench *bench = start(state);

	bench_assert_lit(bench, circuit->lit, 5);
	assert_int_equal(bench_write(bench), 0);
	assert_true(chip_poll_delay(bench->chip) == TIME_NEVER);
	assert_resets(bench, 0);
}

static void healthy_chip_is_never_disturbed(void **state)
{
	struct bench *bench = start(state);

	bench_verify(bench);
	chip_distrust(bench->chip);
	assert_true(bench_write(bench) > 0);
	assert_resets(bench, 0);
	bench_restart(bench);
	bench_write(bench);
	bench_verify(bench);
	bench_assert_lit(bench, circuit->lit, 5);
	assert_resets(bench, 0);
}

static void start_ends_a_display_test(void **state)
{
	struct bench *bench = start(state);

	bench->image.display_test = true;
	bench_write(bench);
	bench_verify(bench);
	assert_int_equal(model_peek(bench->model, 0x07), 1);
	bench->image.display_test = false;
	bench_restart(bench);
	bench_write(bench);
	bench_assert_lit(bench, circuit->lit, 5);
}

static void verify_repairs_a_reset(void **state)
{
	struct bench *bench = start(state);

	bench_power_cycle(bench);
	bench_verify(bench);
	bench_assert_lit(bench, circuit->lit, 5);
	bench_verify(bench);
	assert_resets(bench, 1);
}

static void verify_repairs_any_register(void **state)
{
	struct bench *bench = start(state);

	for (const uint8_t *reg = circuit->registers; *reg; reg++) {
		uint8_t right = model_peek(bench->model, *reg);

		model_poke(bench->model, *reg, right ^ 1);
		assert_int_not_equal(model_peek(bench->model, *reg), right);
		bench_verify(bench);
		assert_int_equal(model_peek(bench->model, *reg), right);
		bench_assert_lit(bench, circuit->lit, 5);
	}
}

static void returning_chip_counts_one_reset(void **state)
{
	struct bench *bench = start(state);

	model_set_power(bench->model, false);
	for (int attempt = 0; attempt < 2; attempt++) {
		bench_verify(bench);
		assert_int_equal(link_failed(bench->link) != NULL,
				 chip_spec_readable(&bench->spec));
		link_clear(bench->link);
		chip_distrust(bench->chip);
	}
	model_set_power(bench->model, true);
	bench_write(bench);
	bench_assert_lit(bench, circuit->lit, 5);
	assert_resets(bench, 1);
}

static void first_write_notices_an_absent_chip(void **state)
{
	struct bench *bench = start(state);

	model_set_power(bench->model, false);
	bench_restart(bench);
	bench_write(bench);
	assert_int_equal(link_failed(bench->link) != NULL, chip_spec_readable(&bench->spec));
}

static void dark_chip_sleeps_unless_it_drives(void **state)
{
	struct bench *bench = start(state);

	bench_draw(bench, circuit->leds, 5, "");
	bench_write(bench);
	assert_int_equal(model_peek(bench->model, 0x04) & 1, 1);
	bench_draw(bench, circuit->leds, 0, circuit->lit);
	bench_write(bench);
	bench_assert_lit(bench, "", 0);
	assert_int_equal(model_peek(bench->model, 0x04) & 1, *circuit->outputs != '\0');
	bench_draw(bench, circuit->leds, 2, circuit->lit);
	bench_write(bench);
	bench_assert_lit(bench, circuit->lit, 2);
}

static void new_content_never_shows_at_the_old_brightness(void **state)
{
	struct bench *bench = start(state);

	bench_draw(bench, circuit->leds, 16, "");
	bench_write(bench);
	bench_draw(bench, circuit->leds, 2, circuit->lit);
	bench_write(bench);
	bench_assert_lit(bench, circuit->lit, 2);

	bench_draw(bench, circuit->leds, 16, "");
	bench_write(bench);
	bench_restart(bench);
	bench_draw(bench, circuit->leds, 2, circuit->lit);
	bench_write(bench);
	bench_assert_lit(bench, circuit->lit, 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		BENCH_TEST(shows_the_image_and_then_rests),
		BENCH_TEST(healthy_chip_is_never_disturbed),
		BENCH_TEST(start_ends_a_display_test),
		BENCH_TEST(verify_repairs_a_reset),
		BENCH_TEST(verify_repairs_any_register),
		BENCH_TEST(returning_chip_counts_one_reset),
		BENCH_TEST(first_write_notices_an_absent_chip),
		BENCH_TEST(dark_chip_sleeps_unless_it_drives),
		BENCH_TEST(new_content_never_shows_at_the_old_brightness),
	};
	int failed = 0;

	for (circuit = circuits; circuit < circuits + COUNT_OF(circuits); circuit++) {
		print_message("%s\n", circuit->name);
		failed += cmocka_run_group_tests_name(circuit->name, tests, NULL, NULL);
	}
	return failed > 0;
}
