/* One bus thread, watched from the board. Holding the board's lock makes its bus stick. */
#include "tests/unit/bus/circuit.h"

#include "daemon/hardware/health.h"
#include "daemon/hardware/worker.h"

struct bench {
	struct commons *commons;
	struct worker *worker;
	struct mailbox *mailbox;
	struct chip_spec spec;
	struct chip_image image;
	struct model *model;
	unsigned level_changes;
};

static struct bench bench;

static int set_up(void **state)
{
	(void)state;
	bench = (struct bench){ .commons = commons_new(true) };
	return 0;
}

static int tear_down(void **state)
{
	(void)state;
	commons_unref(bench.commons);
	return 0;
}

static struct board *lock(void)
{
	return simulator_lock(bench.commons->simulator);
}

static void unlock(void)
{
	simulator_unlock(bench.commons->simulator);
}

static void fit_max6956(void)
{
	struct model_wiring wiring = {
		.name = "a",
		.type = "max6956",
		.device = "/dev/bus",
		.address = 0x40,
		.irq = "GPIO4",
	};

	describe(&bench.spec, wiring.name, wiring.type, wiring.device);
	bench.model = board_add(lock(), &wiring);
	unlock();
}

static void start(void)
{
	bench.worker = worker_new(bench.commons, bench.spec.type->bus, bench.spec.place.device, 0);
	bench.mailbox =
		inbox_add_mailbox(worker_inbox(bench.worker), &bench.spec, (struct sender){ 0 });
	latch_raise(&bench.commons->untried_chips);
}

static void deliver(void)
{
	mailbox_stage(bench.mailbox, &bench.image);
	inbox_deliver(worker_inbox(bench.worker));
}

static void settle(void)
{
	deliver();
	latch_wait(&bench.commons->untried_chips, monotonic_now() + PATIENCE);
}

static void stop(enum inbox_order order)
{
	inbox_send_order(worker_inbox(bench.worker), order);
	latch_wait(&bench.commons->running_threads, monotonic_now() + PATIENCE);
	worker_free(bench.worker);
}

static size_t lit_count(void)
{
	struct model_led leds[MODEL_MAX_LEDS];
	size_t count;

	lock();
	count = model_leds(bench.model, leds);
	unlock();
	return count;
}

static void light(const char *name)
{
	uint8_t pin = wire(&bench.spec, &bench.spec.leds, name);

	pinset_put(&bench.image.lit, pin, true);
	bench.image.steps[pin] = 1;
}

static void count_change(void *data, const char *line, enum level level)
{
	(void)data;
	(void)line;
	bench.level_changes += level != LEVEL_FLOATING;
}

static void every_accepted_level_reaches_a_stuck_output(void **state)
{
	unsigned accepted = 0;
	uint8_t pin;

	(void)state;
	describe(&bench.spec, "host", "gpio", "");
	pin = wire(&bench.spec, &bench.spec.outputs, "GPIO5");
	start();
	board_watch_lines(lock(), count_change, NULL);
	assert_true(mailbox_send_output(bench.mailbox, pin, true, false));
	deliver();
	while (mailbox_send_output(bench.mailbox, pin, accepted % 2, false))
		accepted++;
	unlock();
	stop(ORDER_STOP);
	assert_in_range(accepted, 100, 1000);
	assert_int_equal(bench.level_changes, 1 + accepted);
}

static void a_forced_level_gets_into_a_full_queue(void **state)
{
	struct waiter *reader = waiter_new();
	struct inbox *inbox = inbox_new(reader, &bench.commons->departures, 0);
	struct mailbox *mailbox = inbox_add_mailbox(inbox, &bench.spec, (struct sender){ 0 });
	struct output_change change;
	size_t accepted = 0;

	(void)state;
	mailbox_stage(mailbox, &bench.image);
	inbox_deliver(inbox);
	mailbox->unit = (struct unit *)&bench; /* only ever compared with NULL */
	mailbox_send_output(mailbox, 0, true, false);
	inbox_take_output(inbox, &change); /* so that the ring wraps */
	for (; mailbox_send_output(mailbox, 0, accepted % 2, false); accepted++)
		continue;
	for (unsigned turn = 0; turn <= 1000; turn++)
		assert_true(mailbox_send_output(mailbox, 1, turn < 1000, true));

	assert_int_equal(inbox_outputs_waiting(inbox), accepted + 1);
	for (size_t i = 0; i <= accepted; i++) {
		assert_true(inbox_take_output(inbox, &change));
		assert_int_equal(change.pin, i == accepted);
		assert_int_equal(change.high, i < accepted && i % 2);
	}
	inbox_free(inbox);
	waiter_free(reader);
}

static void an_absent_chip_is_retried_at_least_every_two_seconds(void **state)
{
	struct health health = { .commons = bench.commons, .name = "a", .device = "" };

	(void)state;
	fit_max6956();
	latch_raise(&bench.commons->untried_chips);
	for (unsigned tries = 0; tries < 100; tries++) {
		health_note_failure(&health, "absent");
		assert_true(health.retry_due <= monotonic_now() + 2 * SECOND);
	}
	health_clear(&health);
}

static void blanking_leaves_the_outputs(void **state)
{
	uint8_t relay;

	(void)state;
	fit_max6956();
	light("P4");
	relay = wire(&bench.spec, &bench.spec.outputs, "P5");
	start();
	mailbox_send_output(bench.mailbox, relay, true, false);
	settle();
	assert_int_equal(lit_count(), 1);
	stop(ORDER_STOP_BLANK);
	assert_int_equal(lit_count(), 0);
	assert_int_equal(model_output(bench.model, "P5"), LEVEL_HIGH);
}

static void a_thread_left_behind_finishes_by_itself(void **state)
{
	(void)state;
	fit_max6956();
	light("P4");
	bench.image.display_test = true;
	start();
	lock();
	deliver();
	inbox_send_order(worker_inbox(bench.worker), ORDER_STOP);
	worker_free(bench.worker);
	unlock();
	latch_wait(&bench.commons->running_threads, monotonic_now() + PATIENCE);
	assert_int_equal(lit_count(), 1);
}

static void assert_key_works_without_edges(void)
{
	usec_t limit = monotonic_now() + PATIENCE;

	bench.spec.irq = (struct host_line){ .name = "GPIO4" };
	wire_key(&bench.spec, "P24");
	start();
	settle();
	for (unsigned turn = 0; turn < 4; turn++) {
		struct report report = { .kind = REPORT_RESETS };

		lock();
		model_force_pin(bench.model, "P24", turn % 2 ? LEVEL_FLOATING : LEVEL_LOW);
		unlock();
		while (report.kind != REPORT_KEY) {
			assert_true(monotonic_now() < limit);
			if (!reports_take(bench.commons->reports, &report))
				waiter_wait(bench.commons->waiter, limit);
		}
		assert_int_equal(report.key.pressed, turn % 2 == 0);
	}
	stop(ORDER_STOP);
}

static void a_key_is_polled_while_its_irq_is_stuck(void **state)
{
	(void)state;
	fit_max6956();
	board_line_force(lock(), "GPIO4", LEVEL_HIGH);
	unlock();
	assert_key_works_without_edges();
}

static void a_key_is_polled_while_its_irq_is_taken(void **state)
{
	struct error error;
	struct line *rival =
		line_request(bench.commons->simulator, &(struct host_line){ .name = "GPIO4" },
			     LINE_INPUT, &error);

	(void)state;
	fit_max6956();
	assert_key_works_without_edges();
	line_release(rival);
}

int main(void)
{
#define TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)
	const struct CMUnitTest tests[] = {
		TEST(every_accepted_level_reaches_a_stuck_output),
		TEST(a_forced_level_gets_into_a_full_queue),
		TEST(an_absent_chip_is_retried_at_least_every_two_seconds),
		TEST(blanking_leaves_the_outputs),
		TEST(a_thread_left_behind_finishes_by_itself),
		TEST(a_key_is_polled_while_its_irq_is_stuck),
		TEST(a_key_is_polled_while_its_irq_is_taken),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
