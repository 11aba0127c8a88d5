#include "daemon/hardware/rounds.h"

#include <stdlib.h>

#include "daemon/hardware/unit.h"
#include "lib/base/memory.h"

struct rounds {
	const struct workplace *workplace;
	struct inbox *inbox;
	bool shares_frames; /* work on several chips goes out together */
	usec_t verify_period;
	struct unit **units;
	size_t count;
};

static enum inbox_order read_mail(struct rounds *rounds)
{
	struct mail mail = inbox_take_mail(rounds->inbox);

	for (struct mailbox *box = mail.first_taken; box; box = box->next_taken) {
		if (box->unit) {
			unit_set_image(box->unit, &box->taken);
			continue;
		}
		box->unit = unit_new(&box->spec, box->slot, rounds->workplace, &box->taken);
		rounds->units =
			xreallocarray(rounds->units, rounds->count + 1, sizeof(struct unit *));
		rounds->units[rounds->count++] = box->unit;
	}
	rounds->verify_period = mail.verify_period;
	return mail.order;
}

static void flush(struct rounds *rounds)
{
	if (rounds->workplace->bus)
		bus_flush(rounds->workplace->bus);
	for (size_t i = 0; i < rounds->count; i++)
		unit_conclude(rounds->units[i]);
}

static void write_now_if_due(struct rounds *rounds, struct unit *unit)
{
	if (unit_write_due(unit) > monotonic_now())
		return;
	unit_write(unit);
	flush(rounds);
}

/* A chip that stays offline keeps only the last level: a pulse played late would do harm. */
static void serve_outputs(struct rounds *rounds)
{
	struct output_change change;

	for (size_t left = inbox_outputs_waiting(rounds->inbox);
	     left && inbox_take_output(rounds->inbox, &change); left--) {
		/* The level before this one may be waiting for its first try, or its second. */
		if (!unit_is_online(change.unit))
			write_now_if_due(rounds, change.unit);
		unit_set_output(change.unit, change.pin, change.high);
		write_now_if_due(rounds, change.unit);
	}
}

static void serve_keys(struct rounds *rounds)
{
	usec_t now = monotonic_now();

	for (size_t i = 0; i < rounds->count; i++) {
		if (unit_keys_due(rounds->units[i]) <= now)
			unit_read_keys(rounds->units[i]);
	}
}

/* On I2C a wall of chips takes longer to write than a press lasts, so keys go in between. */
static void serve_images(struct rounds *rounds)
{
	usec_t now = monotonic_now();
	bool first = true;

	for (size_t i = 0; i < rounds->count; i++) {
		if (unit_write_due(rounds->units[i]) > now)
			continue;
		if (!first && !rounds->shares_frames) {
			flush(rounds);
			waiter_poll(rounds->workplace->waiter);
			serve_outputs(rounds);
			serve_keys(rounds);
		}
		unit_write(rounds->units[i]);
		first = false;
	}
	flush(rounds);
}

/* Unless they share frames, one chip a round: the one that has waited longest. */
static void serve_verify(struct rounds *rounds)
{
	usec_t limit = monotonic_now();
	struct unit *oldest = NULL;

	for (size_t i = 0; i < rounds->count; i++) {
		usec_t due = unit_verify_due(rounds->units[i], rounds->verify_period);

		if (due > limit)
			continue;
		if (rounds->shares_frames) {
			unit_verify(rounds->units[i]);
		} else {
			oldest = rounds->units[i];
			limit = due - 1;
		}
	}
	if (oldest)
		unit_verify(oldest);
}

static usec_t next_due(const struct rounds *rounds)
{
	usec_t due = TIME_NEVER;

	for (size_t i = 0; i < rounds->count; i++) {
		const struct unit *unit = rounds->units[i];

		due = earliest(due, earliest(unit_write_due(unit), unit_keys_due(unit)));
		due = earliest(due, unit_verify_due(unit, rounds->verify_period));
	}
	return due;
}

static void write_all(struct rounds *rounds, bool online)
{
	for (size_t i = 0; i < rounds->count; i++) {
		if (unit_is_online(rounds->units[i]) == online)
			unit_write(rounds->units[i]);
	}
	flush(rounds);
}

/* Time is short, so the chips that answer go first. The others, and any that fail, get a last try.
 */
static void finish(struct rounds *rounds, bool blank)
{
	serve_outputs(rounds);
	for (size_t i = 0; i < rounds->count; i++)
		unit_set_last_image(rounds->units[i], blank);
	write_all(rounds, true);
	write_all(rounds, false);
	for (size_t i = 0; i < rounds->count; i++)
		unit_free(rounds->units[i]);
	free(rounds->units);
}

void rounds_run(const struct workplace *workplace, enum bus_kind kind, struct inbox *inbox)
{
	struct rounds rounds = {
		.workplace = workplace,
		.inbox = inbox,
		.shares_frames = kind == BUS_SPI,
	};
	enum inbox_order order;

	while ((order = read_mail(&rounds)) == ORDER_RUN) {
		serve_outputs(&rounds);
		serve_images(&rounds);
		serve_keys(&rounds);
		serve_verify(&rounds);
		flush(&rounds);
		waiter_wait(workplace->waiter, next_due(&rounds));
	}
	finish(&rounds, order == ORDER_STOP_BLANK);
}
