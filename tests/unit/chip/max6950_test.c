#include "tests/unit/chip/bench.h"

static struct bench *start(void **state)
{
	struct bench *bench = *state;

	bench->spec = spec_of("max6950");
	bench->spec.scan_digits = 6;
	put_pins(&bench->spec, &bench->spec.leds, "D0-D4");
	bench_connect(bench, NULL);
	bench_draw(bench, "D0-D4", 16, "D0.a D0.b D0.c D1.g D1.dp");
	bench_write(bench);
	return bench;
}

static void registers_match_the_datasheet(void **state)
{
	struct bench *bench = start(state);

	assert_int_equal(model_peek(bench->model, 0x20), 0x70);
	assert_int_equal(model_peek(bench->model, 0x21), 0x81);
	assert_int_equal(model_peek(bench->model, 0x02), 15);
	assert_int_equal(model_peek(bench->model, 0x03), 5);
}

static void changed_digit_costs_one_word(void **state)
{
	struct bench *bench = start(state);

	bench_draw(bench, "D3", 16, "D3.e");
	assert_int_equal(bench_write(bench), 2);
}

static void blink_starts_lit_and_keeps_its_phase(void **state)
{
	struct bench *bench = start(state);

	bench_wait(bench, 1300 * MSEC);
	bench->image.blink = CHIP_BLINK_SLOW;
	put_pins(&bench->spec, &bench->image.blinking, "D1.dp");
	assert_int_equal(bench_write(bench), 6);
	assert_false(bench_led(bench, "D1.g").blinking);
	bench_wait(bench, 900 * MSEC);
	assert_true(bench_led(bench, "D1.dp").on);

	bench_wait(bench, 200 * MSEC);
	assert_false(bench_led(bench, "D1.dp").on);
	bench_verify(bench);
	chip_distrust(bench->chip);
	bench_write(bench);
	assert_true(bench_led(bench, "D1.dp").blinking);
	assert_false(bench_led(bench, "D1.dp").on);

	bench->image.blink = CHIP_BLINK_FAST;
	bench_write(bench);
	assert_int_equal(model_peek(bench->model, 0x04), 0x0D);
	bench->image.blink = CHIP_BLINK_OFF;
	bench_write(bench);
	assert_false(bench_led(bench, "D1.dp").blinking);
	assert_true(bench_led(bench, "D1.dp").on);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		BENCH_TEST(registers_match_the_datasheet),
		BENCH_TEST(changed_digit_costs_one_word),
		BENCH_TEST(blink_starts_lit_and_keeps_its_phase),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
