#include "daemon/hardware/hub.h"

#include <stdlib.h>

#include "daemon/log.h"
#include "lib/base/memory.h"

static void log_violation(const char *violation)
{
	log_error("a simulated chip objects: %s", violation);
}

static void tick(void *simulator)
{
	simulator_tick(simulator);
}

struct hub *hub_new(bool simulate)
{
	struct hub *hub = xcalloc(1, sizeof(*hub));

	hub->references = 1;
	hub->waiter = must(waiter_new());
	if (simulate) {
		hub->simulator = must(simulator_new(log_violation));
		hub->simulator_watch = (struct watch){ tick, hub->simulator };
		waiter_add(hub->waiter, simulator_fd(hub->simulator), &hub->simulator_watch);
	}
	hub->reports = reports_new(hub->waiter);
	hub->irqs = irq_table_new(hub->simulator);
	latch_init(&hub->untried_chips);
	latch_init(&hub->running_threads);
	return hub;
}

struct hub *hub_ref(struct hub *hub)
{
	hub->references++;
	return hub;
}

void hub_unref(struct hub *hub)
{
	if (--hub->references)
		return;
	latch_destroy(&hub->running_threads);
	latch_destroy(&hub->untried_chips);
	irq_table_free(hub->irqs);
	reports_free(hub->reports);
	waiter_free(hub->waiter);
	simulator_free(hub->simulator);
	free(hub);
}
