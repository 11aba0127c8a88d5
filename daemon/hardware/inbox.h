/*
 * The way from the event loop to one bus thread: a mailbox for each chip, where the newest image
 * wins, and a queue of output levels, where each one counts. Neither side ever waits for the other
 * longer than a copy takes.
 */
#pragma once

#include <sys/queue.h>

#include "daemon/hardware/reports.h"
#include "lib/chip/image.h"
#include "lib/chip/spec.h"

struct inbox;
struct unit;

struct mailbox {
	/* Fixed. */
	struct inbox *inbox;
	struct slot *slot;
	struct chip_spec spec;
	SLIST_ENTRY(mailbox) entry;

	/* The event loop's. */
	const struct chip_image *draft; /* not NULL while staged */
	SLIST_ENTRY(mailbox) staged_entry;
	struct pinset first_high;
	bool ever_delivered;

	/* Under the inbox's lock. */
	struct chip_image delivered;
	bool full;
	SLIST_ENTRY(mailbox) full_entry;

	/* The thread's. */
	struct chip_image taken;
	struct mailbox *next_taken;
	struct unit *unit; /* NULL until the first image has been taken */
};

enum inbox_order {
	ORDER_RUN,
	ORDER_STOP,
	ORDER_STOP_BLANK,
};

struct mail {
	struct mailbox *first_taken;
	usec_t verify_period;
	enum inbox_order order;
};

struct output_change {
	struct unit *unit;
	unsigned pin;
	bool high;
};

/* Borrows the thread's waiter, to wake it. */
struct inbox *inbox_new(struct waiter *reader, usec_t verify_period);

/* Frees its mailboxes too. */
void inbox_free(struct inbox *inbox);

/* For the event loop. */

/* The thread learns of the chip with its first image. */
struct mailbox *inbox_add_mailbox(struct inbox *inbox, const struct chip_spec *spec,
				  struct slot *slot);

/* Borrows the draft until inbox_deliver, which hands over all that are staged in one wake-up. */
void mailbox_stage(struct mailbox *mailbox, const struct chip_image *draft);
void inbox_deliver(struct inbox *inbox);

/*
 * Before the first delivery, this sets the level that the output starts at. False if the queue is
 * full, unless `force`: then it may replace the last level forced on that pin.
 */
bool mailbox_send_output(struct mailbox *mailbox, unsigned pin, bool high, bool force);

void inbox_send_order(struct inbox *inbox, enum inbox_order order);

/* For the thread. */

struct mail inbox_take_mail(struct inbox *inbox);
size_t inbox_outputs_waiting(struct inbox *inbox);

/* False if there is none, or the next is for a chip whose first image is yet to be taken. */
bool inbox_take_output(struct inbox *inbox, struct output_change *change);
