#include "lib/chip/window.h"

#include <limits.h>

#include "tests/unit/unit.h"

static uint32_t reach(unsigned first, unsigned count)
{
	return (uint32_t)(((UINT64_C(1) << (count + 7)) - 1) << first);
}

/* Tries every burst that reaches the lowest port, wherever it starts. */
static unsigned least_cost(uint32_t ports, unsigned overhead)
{
	unsigned from[33] = { 0 };

	for (unsigned port = 32; port-- > 0;) {
		from[port] = ports >> port & 1 ? UINT_MAX : from[port + 1];
		for (unsigned first = 4; first <= port; first++) {
			for (unsigned count = 1; first + count <= 32; count++) {
				unsigned end = first + count + 7 < 32 ? first + count + 7 : 32;

				if (end > port && overhead + count + from[end] < from[port])
					from[port] = overhead + count + from[end];
			}
		}
	}
	return from[0];
}

static void plans_cover_all_at_the_least_cost(void **state)
{
	uint32_t random = 1;

	(void)state;
	for (unsigned round = 0; round < 3000; round++) {
		struct window_burst bursts[WINDOW_PORTS];
		unsigned overhead = round % 4;
		uint32_t ports = ~UINT32_C(0xF);
		uint32_t reached = 0;
		unsigned cost = 0;

		for (unsigned thinning = 0; thinning <= round % 3; thinning++) {
			random = random * 1664525 + 1013904223;
			ports &= random;
		}
		for (size_t i = window_plan(ports, overhead, bursts); i-- > 0;) {
			assert_in_range(bursts[i].first, 4, 32 - bursts[i].count);
			reached |= reach(bursts[i].first, bursts[i].count);
			cost += overhead + bursts[i].count;
		}
		assert_int_equal(ports & ~reached, 0);
		assert_int_equal(cost, least_cost(ports, overhead));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(plans_cover_all_at_the_least_cost),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
