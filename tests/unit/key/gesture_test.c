#include "lib/key/gesture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/unit/unit.h"

#define LOG_SIZE 256

static const struct key_timing usual = { 20 * MSEC, 800 * MSEC, 300 * MSEC, 200 * MSEC };

static void record(void *data, enum key_action action, usec_t when)
{
	size_t used = strlen(data);

	snprintf((char *)data + used, LOG_SIZE - used, "%s%s %d", used ? ", " : "",
		 key_action_name(action), (int)(when / MSEC));
}

/*
 * A script is letters with times in ms. v: read as down; ^: read as up; x: abandoned; w: wait,
 * waking whenever asked; s: wake only then, after a stall.
 */
static void check(const struct key_timing *timing, const char *script, const char *expected)
{
	char log[LOG_SIZE] = "";
	struct gesture *gesture = gesture_new(timing, record, log);
	usec_t due = TIME_NEVER;

	for (char *end; *script; script = end + strspn(end, " ")) {
		usec_t when = strtol(script + 1, &end, 10) * MSEC;

		if (*script == 'v' || *script == '^')
			due = gesture_read(gesture, *script == 'v', when);
		else if (*script == 's')
			due = gesture_advance(gesture, when);
		else if (*script == 'x')
			gesture_abandon(gesture, when);
		while (*script == 'w' && due <= when)
			due = gesture_advance(gesture, due);
	}
	assert_string_equal(log, expected);
	assert_false(gesture_is_pressed(gesture));
	assert_int_equal(due, TIME_NEVER);
	gesture_free(gesture);
}

static void bounces_and_glitches_do_not_count(void **state)
{
	(void)state;
	check(&usual, "v0 ^19 w999", "");
	check(&usual, "v0 ^2 v5 v15 ^100 v103 ^105 w999", "press 25, release 125, click 425");
}

static void two_quick_taps_are_a_double(void **state)
{
	(void)state;
	check(&usual, "v0 ^50 v349 ^500 w999",
	      "press 20, release 70, press 369, release 520, double 520");
	check(&usual, "v0 ^50 v350 ^500 w999",
	      "press 20, release 70, click 370, press 370, release 520, click 820");
	check(&usual, "v0 ^50 v100 ^150 v200 ^250 w999",
	      "press 20, release 70, press 120, release 170, double 170, press 220, release 270, "
	      "click 570");
}

static void a_hold_is_long_then_repeats(void **state)
{
	(void)state;
	check(&usual, "v0 w1300 ^1300 w9999",
	      "press 20, long 820, repeat 1020, repeat 1220, release 1320");
	check(&usual, "v0 ^50 v100 ^950 w9999",
	      "press 20, release 70, press 120, click 920, long 920, release 970");
}

static void a_stall_brings_no_burst(void **state)
{
	(void)state;
	check(&usual, "v0 w900 s5000 w5250 ^5250 w9999",
	      "press 20, long 820, repeat 1020, repeat 5200, release 5270");
}

static void a_latched_tap_is_a_click(void **state)
{
	struct key_timing timing = usual;

	(void)state;
	timing.debounce = 0;
	check(&timing, "v7 ^7 w999", "press 7, release 7, click 307");
}

static void a_late_reading_counts_and_time_never_runs_back(void **state)
{
	(void)state;
	check(&usual, "s100 v50 ^90 w999", "press 70, release 110, click 410");
	check(&usual, "v0 s830 ^790 w999", "press 20, long 820, release 820");
}

static void zero_turns_a_part_off(void **state)
{
	(void)state;
	check(&(struct key_timing){ 0 }, "v0 w5000 ^5000", "press 0, release 5000, click 5000");
	check(&(struct key_timing){ .long_press = SECOND }, "v0 w5000 ^5000",
	      "press 0, long 1000, release 5000");
}

static void an_abandoned_key_is_released_without_a_click(void **state)
{
	(void)state;
	check(&usual, "v0 w50 x50 w9999", "press 20, release 50");
	check(&usual, "v0 x10 w9999", "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(bounces_and_glitches_do_not_count),
		cmocka_unit_test(two_quick_taps_are_a_double),
		cmocka_unit_test(a_hold_is_long_then_repeats),
		cmocka_unit_test(a_stall_brings_no_burst),
		cmocka_unit_test(a_latched_tap_is_a_click),
		cmocka_unit_test(a_late_reading_counts_and_time_never_runs_back),
		cmocka_unit_test(zero_turns_a_part_off),
		cmocka_unit_test(an_abandoned_key_is_released_without_a_click),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
