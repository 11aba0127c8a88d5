/*
 * The event loop's side. It shares nothing with the threads but their inboxes and the commons:
 *
 *   slot -> mailbox -> unit -> device -> bus       one of each for a chip; the bus is its worker's
 *   slot <- reports <- unit
 */
#include "daemon/hardware/hardware.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/hardware/simulation.h"
#include "daemon/hardware/worker.h"
#include "daemon/log.h"
#include "lib/base/memory.h"
#include "lib/chip/type.h"

#define EXIT_PATIENCE (500 * MSEC)

struct slot {
	size_t index; /* in the config */
	struct mailbox *mailbox; /* NULL if its bus has no thread */
	struct chip_image draft;
	bool drafted;
	SLIST_ENTRY(slot) drafted_entry;
	enum chip_health health;
	char *error;
	long resets;
};

struct hardware {
	struct hardware_listener listener;
	struct commons *commons; /* NULL if detached */
	struct slot *any_chip; /* if detached */
	struct slot **slots;
	size_t slot_count;
	size_t offline_count;
	SLIST_HEAD(, slot) drafted;
	bool committed;
	struct worker **workers;
	size_t worker_count;
};

struct hardware *hardware_new(bool simulate, const struct hardware_listener *listener)
{
	struct hardware *hardware = xcalloc(1, sizeof(*hardware));

	hardware->listener = *listener;
	hardware->commons = commons_new(simulate);
	return hardware;
}

struct hardware *hardware_new_detached(void)
{
	struct hardware *hardware = xcalloc(1, sizeof(*hardware));

	hardware->any_chip = xcalloc(1, sizeof(*hardware->any_chip));
	return hardware;
}

/* NULL, with errno, if no thread is to be had. */
static struct worker *worker_for(struct hardware *hardware, const struct chip_spec *spec,
				 usec_t verify_period)
{
	struct worker *worker;

	for (size_t i = 0; i < hardware->worker_count; i++) {
		if (worker_serves(hardware->workers[i], spec->type->bus, spec->place.device))
			return hardware->workers[i];
	}
	worker = worker_new(hardware->commons, spec->type->bus, spec->place.device, verify_period);
	if (worker) {
		hardware->workers = xreallocarray(hardware->workers, hardware->worker_count + 1,
						  sizeof(struct worker *));
		hardware->workers[hardware->worker_count++] = worker;
	}
	return worker;
}

/* Takes `error`, which is NULL for online. */
static void set_health(struct hardware *hardware, struct slot *slot, char *error)
{
	hardware->offline_count -= slot->health == CHIP_OFFLINE;
	slot->health = error ? CHIP_OFFLINE : CHIP_ONLINE;
	hardware->offline_count += slot->health == CHIP_OFFLINE;
	free(slot->error);
	slot->error = error;
}

static struct slot *new_slot(struct hardware *hardware, const struct chip_spec *spec,
			     usec_t verify_period)
{
	struct slot *slot = xcalloc(1, sizeof(*slot));
	struct worker *worker = worker_for(hardware, spec, verify_period);

	slot->resets = spec->type->bus != BUS_GPIO && chip_spec_readable(spec) ? 0 : -1;
	if (!worker) {
		set_health(hardware, slot,
			   xasprintf("cannot start a thread for its bus: %s", strerror(errno)));
		log_error("chip %s is offline: %s", spec->name, slot->error);
		return slot;
	}
	slot->mailbox = inbox_add_mailbox(worker_inbox(worker), spec, slot);
	latch_raise(&hardware->commons->untried_chips);
	if (hardware->commons->simulator)
		simulation_add_chip(hardware->commons->simulator, spec);
	return slot;
}

void hardware_configure(struct hardware *hardware, const struct chip_spec *chips, size_t count,
			usec_t verify_period)
{
	if (!hardware->commons)
		return;
	assert(!hardware->slots);
	hardware->slots = xcalloc(count, sizeof(struct slot *));
	hardware->slot_count = count;
	for (size_t i = 0; i < count; i++) {
		hardware->slots[i] = new_slot(hardware, &chips[i], verify_period);
		hardware->slots[i]->index = i;
		hardware_draft(hardware, i);
	}
}

void hardware_free(struct hardware *hardware, bool blank)
{
	if (!hardware)
		return;
	if (!hardware->commons) {
		free(hardware->any_chip);
		free(hardware);
		return;
	}
	if (hardware->committed)
		hardware_commit(hardware);
	reports_close(hardware->commons->reports);
	for (size_t i = 0; i < hardware->worker_count; i++)
		inbox_send_order(worker_inbox(hardware->workers[i]),
				 blank ? ORDER_STOP_BLANK : ORDER_STOP);
	latch_wait(&hardware->commons->running_threads, monotonic_now() + EXIT_PATIENCE);
	for (size_t i = 0; i < hardware->worker_count; i++)
		worker_free(hardware->workers[i]);
	free(hardware->workers);
	for (size_t i = 0; i < hardware->slot_count; i++) {
		free(hardware->slots[i]->error);
		free(hardware->slots[i]);
	}
	free(hardware->slots);
	commons_unref(hardware->commons);
	free(hardware);
}

static struct slot *slot_at(const struct hardware *hardware, size_t chip)
{
	if (hardware->any_chip)
		return hardware->any_chip;
	assert(chip < hardware->slot_count);
	return hardware->slots[chip];
}

struct chip_image *hardware_draft(struct hardware *hardware, size_t chip)
{
	struct slot *slot = slot_at(hardware, chip);

	if (slot->mailbox && !slot->drafted) {
		slot->drafted = true;
		SLIST_INSERT_HEAD(&hardware->drafted, slot, drafted_entry);
		mailbox_stage(slot->mailbox, &slot->draft);
	}
	return &slot->draft;
}

static bool send_output(struct hardware *hardware, struct chip_pin output, bool high, bool force)
{
	struct slot *slot = slot_at(hardware, output.chip);

	if (slot->mailbox && !mailbox_send_output(slot->mailbox, output.pin, high, force))
		return false;
	pinset_put(&slot->draft.high, output.pin, high);
	return true;
}

bool hardware_set_output(struct hardware *hardware, struct chip_pin output, bool high)
{
	return send_output(hardware, output, high, false);
}

void hardware_force_output(struct hardware *hardware, struct chip_pin output, bool high)
{
	send_output(hardware, output, high, true);
}

void hardware_commit(struct hardware *hardware)
{
	hardware->committed = true;
	for (struct slot *slot; (slot = SLIST_FIRST(&hardware->drafted));) {
		SLIST_REMOVE_HEAD(&hardware->drafted, drafted_entry);
		slot->drafted = false;
		inbox_deliver(slot->mailbox->inbox);
	}
}

void hardware_settle(struct hardware *hardware, usec_t timeout)
{
	if (hardware->commons)
		latch_wait(&hardware->commons->untried_chips, monotonic_now() + timeout);
}

int hardware_fd(const struct hardware *hardware)
{
	return hardware->commons ? waiter_fd(hardware->commons->waiter) : -1;
}

static void take_in(struct hardware *hardware, const struct report *report)
{
	const struct hardware_listener *listener = &hardware->listener;
	struct slot *slot = report->slot;
	enum chip_health before = slot->health;

	switch (report->kind) {
	case REPORT_KEY:
		listener->key_read(listener->data,
				   (struct chip_pin){ (uint32_t)slot->index, report->key.pin },
				   report->key.pressed, report->key.when);
		break;
	case REPORT_HEALTH:
		set_health(hardware, slot, report->error);
		if (slot->health != before)
			listener->chip_changed(listener->data, slot->index);
		break;
	case REPORT_RESETS:
		slot->resets = (long)(report->resets & INT32_MAX);
		break;
	}
}

void hardware_dispatch(struct hardware *hardware)
{
	struct report report;

	if (!hardware->commons)
		return;
	waiter_wait(hardware->commons->waiter, 0);
	/* What comes in meanwhile wakes us again, so a chattering key cannot hold up the loop. */
	for (size_t i = 0;
	     i < REPORTS_CAPACITY && reports_take(hardware->commons->reports, &report); i++)
		take_in(hardware, &report);
}

struct chip_status hardware_chip_status(const struct hardware *hardware, size_t chip)
{
	const struct slot *slot = slot_at(hardware, chip);

	return (struct chip_status){ slot->health, slot->error, slot->resets };
}

size_t hardware_offline_count(const struct hardware *hardware)
{
	return hardware->offline_count;
}

bool hardware_bus_status(const struct hardware *hardware, size_t index, struct bus_status *status)
{
	for (size_t i = 0; i < hardware->worker_count; i++) {
		struct transport *transport = worker_transport(hardware->workers[i]);
		struct traffic traffic;

		if (!transport || index-- > 0)
			continue;
		traffic = transport_traffic(transport);
		*status = (struct bus_status){ transport->device, traffic.transfers, traffic.bytes,
					       traffic.errors };
		return true;
	}
	return false;
}

void hardware_simulate_key(struct hardware *hardware, struct chip_pin key, bool pressed)
{
	const struct mailbox *mailbox = slot_at(hardware, key.chip)->mailbox;

	if (mailbox)
		simulation_set_key(hardware->commons->simulator, &mailbox->spec, key.pin, pressed);
}

void hardware_simulate_fault(struct hardware *hardware, size_t chip, enum simulated_fault fault)
{
	const struct mailbox *mailbox = slot_at(hardware, chip)->mailbox;

	if (mailbox)
		simulation_cause_fault(hardware->commons->simulator, &mailbox->spec, fault);
}
