#include "daemon/hardware/inbox.h"

#include <pthread.h>
#include <stdlib.h>

#include "lib/base/memory.h"

#define OUTPUT_LIMIT 256

struct queued_output {
	struct mailbox *mailbox;
	uint8_t pin;
	bool high;
};

struct inbox {
	struct waiter *reader;
	SLIST_HEAD(, mailbox) mailboxes;
	SLIST_HEAD(, mailbox) staged;

	pthread_mutex_t lock;
	SLIST_HEAD(, mailbox) full;
	usec_t verify_period;
	enum inbox_order order;
	size_t first_output;
	size_t output_count;
	size_t output_capacity;
	struct queued_output *outputs; /* a ring */
};

struct inbox *inbox_new(struct waiter *reader, usec_t verify_period)
{
	struct inbox *inbox = xcalloc(1, sizeof(*inbox));

	inbox->reader = reader;
	inbox->verify_period = verify_period;
	pthread_mutex_init(&inbox->lock, NULL);
	return inbox;
}

void inbox_free(struct inbox *inbox)
{
	if (!inbox)
		return;
	for (struct mailbox *mailbox; (mailbox = SLIST_FIRST(&inbox->mailboxes)); free(mailbox))
		SLIST_REMOVE_HEAD(&inbox->mailboxes, entry);
	pthread_mutex_destroy(&inbox->lock);
	free(inbox->outputs);
	free(inbox);
}

struct mailbox *inbox_add_mailbox(struct inbox *inbox, const struct chip_spec *spec,
				  struct slot *slot)
{
	struct mailbox *mailbox = xcalloc(1, sizeof(*mailbox));

	mailbox->inbox = inbox;
	mailbox->slot = slot;
	mailbox->spec = *spec;
	SLIST_INSERT_HEAD(&inbox->mailboxes, mailbox, entry);
	return mailbox;
}

void mailbox_stage(struct mailbox *mailbox, const struct chip_image *draft)
{
	if (!mailbox->draft)
		SLIST_INSERT_HEAD(&mailbox->inbox->staged, mailbox, staged_entry);
	mailbox->draft = draft;
}

void inbox_deliver(struct inbox *inbox)
{
	if (SLIST_EMPTY(&inbox->staged))
		return;
	pthread_mutex_lock(&inbox->lock);
	for (struct mailbox *mailbox; (mailbox = SLIST_FIRST(&inbox->staged));) {
		SLIST_REMOVE_HEAD(&inbox->staged, staged_entry);
		mailbox->delivered = *mailbox->draft;
		/* Whichever image the thread takes first, later levels are in the queue. */
		mailbox->delivered.high = mailbox->first_high;
		mailbox->draft = NULL;
		mailbox->ever_delivered = true;
		if (!mailbox->full)
			SLIST_INSERT_HEAD(&inbox->full, mailbox, full_entry);
		mailbox->full = true;
	}
	pthread_mutex_unlock(&inbox->lock);
	waiter_wake(inbox->reader);
}

static struct queued_output *output_at(struct inbox *inbox, size_t place)
{
	return &inbox->outputs[(inbox->first_output + place) % inbox->output_capacity];
}

static void append_output(struct inbox *inbox, struct queued_output output)
{
	if (inbox->output_count == inbox->output_capacity) {
		size_t capacity = inbox->output_capacity + OUTPUT_LIMIT;
		struct queued_output *outputs = xcalloc(capacity, sizeof(*outputs));

		for (size_t i = 0; i < inbox->output_count; i++)
			outputs[i] = *output_at(inbox, i);
		free(inbox->outputs);
		inbox->outputs = outputs;
		inbox->output_capacity = capacity;
		inbox->first_output = 0;
	}
	*output_at(inbox, inbox->output_count++) = output;
}

/*
 * Beyond the limit a pin has one place, which keeps the queue bounded. A level within the limit is
 * never replaced, as its sender was told that it would arrive.
 */
static void append_excess_output(struct inbox *inbox, struct queued_output output)
{
	for (size_t i = inbox->output_count; i-- > OUTPUT_LIMIT;) {
		struct queued_output *queued = output_at(inbox, i);

		if (queued->mailbox == output.mailbox && queued->pin == output.pin) {
			*queued = output;
			return;
		}
	}
	append_output(inbox, output);
}

bool mailbox_send_output(struct mailbox *mailbox, unsigned pin, bool high, bool force)
{
	struct inbox *inbox = mailbox->inbox;
	struct queued_output output = { mailbox, (uint8_t)pin, high };
	bool room;

	if (!mailbox->ever_delivered) {
		pinset_put(&mailbox->first_high, pin, high);
		return true;
	}
	pthread_mutex_lock(&inbox->lock);
	room = inbox->output_count < OUTPUT_LIMIT;
	if (room)
		append_output(inbox, output);
	else if (force)
		append_excess_output(inbox, output);
	pthread_mutex_unlock(&inbox->lock);
	waiter_wake(inbox->reader);
	return room || force;
}

void inbox_send_order(struct inbox *inbox, enum inbox_order order)
{
	pthread_mutex_lock(&inbox->lock);
	inbox->order = order;
	pthread_mutex_unlock(&inbox->lock);
	waiter_wake(inbox->reader);
}

struct mail inbox_take_mail(struct inbox *inbox)
{
	struct mail mail = { 0 };

	pthread_mutex_lock(&inbox->lock);
	for (struct mailbox *mailbox; (mailbox = SLIST_FIRST(&inbox->full));) {
		SLIST_REMOVE_HEAD(&inbox->full, full_entry);
		mailbox->taken = mailbox->delivered;
		mailbox->full = false;
		mailbox->next_taken = mail.first_taken;
		mail.first_taken = mailbox;
	}
	mail.verify_period = inbox->verify_period;
	mail.order = inbox->order;
	pthread_mutex_unlock(&inbox->lock);
	return mail;
}

size_t inbox_outputs_waiting(struct inbox *inbox)
{
	size_t count;

	pthread_mutex_lock(&inbox->lock);
	count = inbox->output_count;
	pthread_mutex_unlock(&inbox->lock);
	return count;
}

bool inbox_take_output(struct inbox *inbox, struct output_change *change)
{
	const struct queued_output *next;
	bool ready;

	pthread_mutex_lock(&inbox->lock);
	next = inbox->output_count ? output_at(inbox, 0) : NULL;
	ready = next && next->mailbox->unit;
	if (ready) {
		*change = (struct output_change){ next->mailbox->unit, next->pin, next->high };
		inbox->first_output = (inbox->first_output + 1) % inbox->output_capacity;
		inbox->output_count--;
	}
	pthread_mutex_unlock(&inbox->lock);
	return ready;
}
