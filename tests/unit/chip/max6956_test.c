#include "tests/unit/chip/bench.h"

static struct bench *start(void **state, const char *type, const char *leds, const char *keys,
			   bool irq)
{
	struct bench *bench = *state;

	bench->spec = spec_of(type);
	bench->spec.place.readback = true;
	put_pins(&bench->spec, &bench->spec.leds, leds);
	put_keys(&bench->spec, keys);
	if (irq)
		put_irq(&bench->spec);
	bench_connect(bench, NULL);
	bench_draw(bench, leds, 8, "");
	bench_write(bench);
	return bench;
}

static void modes_match_the_datasheet(void **state)
{
	static const uint8_t modes[] = { 0x55, 0x55, 0x00, 0xED, 0xFF, 0xFF, 0x7F };
	struct bench *bench = *state;

	bench->spec = spec_of("max6956");
	bench->spec.ports = 20;
	put_pins(&bench->spec, &bench->spec.leds, "P12-P15");
	put_pins(&bench->spec, &bench->spec.outputs, "P16");
	put_keys(&bench->spec, "P17 P25");
	put_pins(&bench->spec, &bench->spec.inputs, "P18");
	put_irq(&bench->spec);
	bench_connect(bench, NULL);
	bench_write(bench);
	for (size_t i = 0; i < sizeof(modes); i++)
		assert_int_equal(model_peek(bench->model, 0x09 + i), modes[i]);
	assert_int_equal(model_peek(bench->model, 0x06), 0x02);
	assert_int_equal(model_output(bench->model, "P16"), LEVEL_LOW);
}

static void chooses_windows_and_bursts_by_cost(void **state)
{
	struct bench *bench = start(state, "max6956", "P4-P31", "", false);

	bench_draw(bench, "", 0, "P6 P13");
	assert_int_equal(bench_write(bench), 3);
	bench_draw(bench, "", 0, "P20 P28");
	assert_int_equal(bench_write(bench), 4);
	bench_draw(bench, "", 0, "P4 P31");
	assert_int_equal(bench_write(bench), 6);
	bench_assert_lit(bench, "P4 P6 P13 P20 P28 P31", 8);
}

static void currents_switch_without_a_flash(void **state)
{
	static const unsigned steps[] = { 0, 2, 16 };
	struct bench *bench = start(state, "max6956", "P5-P20", "", false);

	/* From each pair of steps of two panels to each other pair. */
	for (unsigned i = 0; i < 2 * 81; i++) {
		unsigned pair = i % 2 ? i / 2 % 9 : i / 2 / 9;
		unsigned left = steps[pair / 3];
		unsigned right = steps[pair % 3];

		bench_draw(bench, "P5-P12", left, "P5 P12");
		bench_draw(bench, "P13-P20", right, "P13 P20");
		bench_write(bench);
		assert_int_equal(bench_led(bench, "P12").step, left);
		assert_int_equal(bench_led(bench, "P13").step, right);
		assert_int_equal(model_peek(bench->model, 0x04) >> 6,
				 left && right && left != right);
	}
}

static void polls_keys_in_one_read(void **state)
{
	struct bench *bench = start(state, "max6956", "P4-P7", "P9 P16", false);

	assert_int_equal(bench_assert_keys(bench, "", ""), 4);
	assert_int_equal(chip_poll_delay(bench->chip), 15 * MSEC);
	model_force_pin(bench->model, "P16", LEVEL_LOW);
	bench_assert_keys(bench, "P16", "");
	assert_int_equal(bench_assert_keys(bench, "P16", ""), 4);
	model_force_pin(bench->model, "P16", LEVEL_FLOATING);
	bench_assert_keys(bench, "", "");
}

static void reset_presses_no_key(void **state)
{
	struct bench *bench = start(state, "max6956", "P4-P7", "P9", false);
	struct chip_keys keys;

	bench_power_cycle(bench);
	/* Mixing currents writes the configuration, and so ends the tell-tale shutdown. */
	bench_draw(bench, "P4", 3, "P4");
	bench_write(bench);
	model_force_pin(bench->model, "P9", LEVEL_LOW);
	assert_false(chip_read_keys(bench->chip, &keys));
	assert_int_equal(chip_resets(bench->chip), 1);

	model_force_pin(bench->model, "P9", LEVEL_FLOATING);
	bench_write(bench);
	bench_assert_keys(bench, "", "");
	bench_assert_lit(bench, "P4", 3);
	assert_int_equal(chip_resets(bench->chip), 1);
}

static void assert_interrupts(struct bench *bench)
{
	bench_assert_keys(bench, "", "");
	for (int press = 0; press < 4; press++) {
		assert_true(chip_poll_delay(bench->chip) == TIME_NEVER);
		assert_int_equal(board_line_level(bench->board, "IRQ"), LEVEL_LOW);
		model_force_pin(bench->model, "P30", press % 2 ? LEVEL_FLOATING : LEVEL_LOW);
		assert_int_equal(board_line_level(bench->board, "IRQ"), LEVEL_HIGH);
		if (press == 1)
			bench_verify(bench);
		if (press == 2) {
			bench_draw(bench, "P4", 3, "P4");
			bench_write(bench);
		}
		if (press == 1 || press == 2)
			assert_int_equal(chip_poll_delay(bench->chip), 0);
		bench_assert_keys(bench, press % 2 ? "" : "P30", "");
	}
	assert_int_equal(chip_resets(bench->chip), 0);
}

static void no_interrupt_is_lost_on_i2c(void **state)
{
	assert_interrupts(start(state, "max6956", "P4-P7", "P24 P30", true));
}

static void no_interrupt_is_lost_on_spi(void **state)
{
	assert_interrupts(start(state, "max6957", "P4-P7", "P24 P30", true));
}

static void key_that_cannot_interrupt_is_polled(void **state)
{
	struct bench *bench = start(state, "max6957", "", "P4 P24", true);

	model_force_pin(bench->model, "P4", LEVEL_LOW);
	bench_assert_keys(bench, "P4", "");
	assert_int_equal(chip_poll_delay(bench->chip), 15 * MSEC);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		BENCH_TEST(modes_match_the_datasheet),
		BENCH_TEST(chooses_windows_and_bursts_by_cost),
		BENCH_TEST(currents_switch_without_a_flash),
		BENCH_TEST(polls_keys_in_one_read),
		BENCH_TEST(reset_presses_no_key),
		BENCH_TEST(no_interrupt_is_lost_on_i2c),
		BENCH_TEST(no_interrupt_is_lost_on_spi),
		BENCH_TEST(key_that_cannot_interrupt_is_polled),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
