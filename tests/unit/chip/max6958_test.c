#include "tests/unit/chip/bench.h"

#define DEBOUNCED (100 * MSEC)

static struct bench *start(void **state, const char *fitted, const char *keys, bool irq)
{
	struct bench *bench = *state;

	bench->spec = spec_of("max6959");
	put_pins(&bench->spec, &bench->spec.leds, "D0-D3 S0-S3");
	put_keys(&bench->spec, keys);
	if (irq)
		put_irq(&bench->spec);
	bench_connect(bench, fitted);
	bench_draw(bench, "D0-D3 S0-S3", 64, "D0.a D0.b D0.c S2");
	bench_write(bench);
	return bench;
}

static void set_key(struct bench *bench, const char *key, bool closed)
{
	assert_true(model_close_key(bench->model, key, closed));
	bench_wait(bench, DEBOUNCED);
}

static void registers_match_the_datasheet(void **state)
{
	struct bench *bench = start(state, NULL, "K5", true);

	assert_int_equal(model_peek(bench->model, 0x20), 0x70);
	assert_int_equal(model_peek(bench->model, 0x24), 0x04);
	assert_int_equal(model_peek(bench->model, 0x02), 63);
	assert_int_equal(model_peek(bench->model, 0x06) & 0xF8, 0x50);
}

static void joins_runs_across_small_gaps(void **state)
{
	struct bench *bench = start(state, NULL, "", false);

	bench_draw(bench, "", 0, "D0.g D2.g");
	assert_int_equal(bench_write(bench), 5);
	bench_draw(bench, "", 0, "D0.f S0");
	assert_int_equal(bench_write(bench), 6);
}

static void max6958_serves_only_without_keys(void **state)
{
	struct bench *bench = start(state, "max6958", "", false);

	bench_verify(bench);
	bench_assert_lit(bench, "D0.a D0.b D0.c S2", 64);
	put_keys(&bench->spec, "K0");
	bench_restart(bench);
	bench_write(bench);
	assert_mentions(link_failed(bench->link), "is a MAX6958");
}

static void output_follows_the_image(void **state)
{
	struct bench *bench = start(state, NULL, "", false);

	put_pins(&bench->spec, &bench->spec.outputs, "OUT");
	bench_restart(bench);
	bench_write(bench);
	assert_int_equal(model_output(bench->model, "OUT"), LEVEL_LOW);
	bench->image.high = bench->spec.outputs;
	assert_int_equal(bench_write(bench), 3);
	assert_int_equal(model_output(bench->model, "OUT"), LEVEL_FLOATING);
}

static void tap_between_polls_is_kept(void **state)
{
	struct bench *bench = start(state, NULL, "K0-K7", false);

	assert_int_equal(bench_assert_keys(bench, "", ""), 4);
	assert_int_equal(chip_poll_delay(bench->chip), 30 * MSEC);
	set_key(bench, "K6", true);
	set_key(bench, "K6", false);
	bench_verify(bench);
	chip_distrust(bench->chip);
	bench_write(bench);
	bench_assert_keys(bench, "", "K6");
	bench_assert_keys(bench, "", "");
}

static void key_is_held_only_once_debounced(void **state)
{
	struct bench *bench = start(state, NULL, "K0-K7", false);

	set_key(bench, "K0", true);
	bench_assert_keys(bench, "K0", "K0");
	model_close_key(bench->model, "K1", true);
	while (!(model_peek(bench->model, 0x08) & 0x02) && bench->now < SECOND) {
		bench_assert_keys(bench, "K0", "");
		bench_wait(bench, MSEC);
	}
	bench_assert_keys(bench, "K0 K1", "K1");
}

static void press_before_start_is_dropped(void **state)
{
	struct bench *bench = start(state, NULL, "K0-K7", true);

	set_key(bench, "K2", true);
	set_key(bench, "K2", false);
	bench_restart(bench);
	bench_write(bench);
	assert_int_equal(board_line_level(bench->board, "IRQ"), LEVEL_HIGH);
	bench_assert_keys(bench, "", "");
}

static void with_irq_only_held_keys_are_polled(void **state)
{
	struct bench *bench = start(state, NULL, "K0-K7", true);

	bench_assert_keys(bench, "", "");
	assert_true(chip_poll_delay(bench->chip) == TIME_NEVER);
	set_key(bench, "K7", true);
	assert_int_equal(board_line_level(bench->board, "IRQ"), LEVEL_LOW);
	bench_assert_keys(bench, "K7", "K7");
	assert_int_equal(board_line_level(bench->board, "IRQ"), LEVEL_HIGH);
	assert_int_equal(chip_poll_delay(bench->chip), 30 * MSEC);
	set_key(bench, "K7", false);
	bench_assert_keys(bench, "", "");
	assert_true(chip_poll_delay(bench->chip) == TIME_NEVER);
}

static void logic_input_shares_a_read_with_the_scanner(void **state)
{
	struct bench *bench = start(state, NULL, "K0-K3 IN2", false);

	model_force_pin(bench->model, "IN2", LEVEL_LOW);
	assert_int_equal(bench_assert_keys(bench, "IN2", ""), 4);
	assert_int_equal(chip_poll_delay(bench->chip), 15 * MSEC);
	set_key(bench, "K3", true);
	bench_assert_keys(bench, "K3 IN2", "K3");
}

static void key_held_through_a_reset_is_one_press(void **state)
{
	struct bench *bench = start(state, NULL, "K0-K7", false);
	struct chip_keys keys;

	set_key(bench, "K4", true);
	bench_assert_keys(bench, "K4", "K4");
	bench_power_cycle(bench);
	assert_false(chip_read_keys(bench->chip, &keys));
	bench_write(bench);
	for (int poll = 0; poll < 8; poll++) {
		bench_assert_keys(bench, "K4", "");
		bench_wait(bench, chip_poll_delay(bench->chip));
	}
	set_key(bench, "K4", false);
	bench_assert_keys(bench, "", "");
	assert_int_equal(chip_resets(bench->chip), 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		BENCH_TEST(registers_match_the_datasheet),
		BENCH_TEST(joins_runs_across_small_gaps),
		BENCH_TEST(max6958_serves_only_without_keys),
		BENCH_TEST(output_follows_the_image),
		BENCH_TEST(tap_between_polls_is_kept),
		BENCH_TEST(key_is_held_only_once_debounced),
		BENCH_TEST(press_before_start_is_dropped),
		BENCH_TEST(with_irq_only_held_keys_are_polled),
		BENCH_TEST(logic_input_shares_a_read_with_the_scanner),
		BENCH_TEST(key_held_through_a_reset_is_one_press),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
