#include "lib/model/keyscan.h"

#define DEBOUNCE_TIME (41 * MSEC)
#define TEST_INTERVAL (DEBOUNCE_TIME / 2)

static usec_t next_test(const struct keyscan *scan, unsigned key)
{
	if ((scan->closed ^ scan->pressed) >> key & 1)
		return scan->changed_at[key] + TEST_INTERVAL;
	if ((scan->closed & ~scan->reported) >> key & 1)
		return scan->changed_at[key] + DEBOUNCE_TIME;
	return TIME_NEVER;
}

static void test_key(struct keyscan *scan, uint8_t bit)
{
	if (!(scan->closed & bit)) {
		scan->pressed &= (uint8_t)~bit;
		scan->reported &= (uint8_t)~bit;
	} else if (!(scan->pressed & bit)) {
		scan->pressed |= bit;
	} else {
		scan->debounced |= bit;
		scan->reported |= bit;
	}
}

usec_t keyscan_run(struct keyscan *scan, uint8_t closed, usec_t now)
{
	usec_t due = TIME_NEVER;

	for (unsigned key = 0; key < KEYSCAN_KEYS; key++) {
		uint8_t bit = (uint8_t)(1U << key);

		while (next_test(scan, key) != TIME_NEVER && next_test(scan, key) <= now)
			test_key(scan, bit);
		if ((scan->closed ^ closed) & bit) {
			scan->closed ^= bit;
			scan->changed_at[key] = now;
		}
		due = earliest(due, next_test(scan, key));
	}
	return due;
}
