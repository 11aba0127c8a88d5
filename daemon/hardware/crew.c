#include "daemon/hardware/crew.h"

#include <stdlib.h>

#include "lib/base/memory.h"
#include "lib/chip/type.h"

#define EXIT_PATIENCE (500 * MSEC)

void crew_clear(struct crew *crew, bool blank)
{
	for (size_t i = 0; i < crew->count; i++)
		inbox_send_order(worker_inbox(crew->workers[i]),
				 blank ? ORDER_STOP_BLANK : ORDER_STOP);
	latch_wait(&crew->commons->running_threads, monotonic_now() + EXIT_PATIENCE);
	for (size_t i = 0; i < crew->count; i++)
		worker_free(crew->workers[i]);
	free(crew->workers);
}

void crew_set_verify_period(struct crew *crew, usec_t period)
{
	crew->verify_period = period;
	for (size_t i = 0; i < crew->count; i++)
		inbox_set_verify_period(worker_inbox(crew->workers[i]), period);
}

struct inbox *crew_inbox_for(struct crew *crew, const struct chip_spec *spec)
{
	struct worker *worker;

	for (size_t i = 0; i < crew->count; i++) {
		if (worker_serves(crew->workers[i], spec->type->bus, spec->place.device))
			return worker_inbox(crew->workers[i]);
	}
	worker =
		worker_new(crew->commons, spec->type->bus, spec->place.device, crew->verify_period);
	if (!worker)
		return NULL;
	crew->workers = xreallocarray(crew->workers, crew->count + 1, sizeof(struct worker *));
	crew->workers[crew->count++] = worker;
	return worker_inbox(worker);
}

void crew_deliver(struct crew *crew)
{
	/* The first thread may ask for a line before the last has been told to give it up. */
	crew->commons->departures++;
	for (size_t i = 0; i < crew->count; i++)
		inbox_deliver(worker_inbox(crew->workers[i]));
	crew->commons->departures--;
	crew_prune(crew);
}

void crew_prune(struct crew *crew)
{
	size_t kept = 0;

	for (size_t i = 0; i < crew->count; i++) {
		struct worker *worker = crew->workers[i];

		if (inbox_is_spent(worker_inbox(worker))) {
			inbox_send_order(worker_inbox(worker), ORDER_STOP);
			worker_free(worker);
		} else {
			crew->workers[kept++] = worker;
		}
	}
	crew->count = kept;
}

bool crew_bus_status(const struct crew *crew, size_t index, struct bus_status *status)
{
	for (size_t i = 0; i < crew->count; i++) {
		struct transport *transport = worker_transport(crew->workers[i]);
		struct traffic traffic;

		if (!transport || !inbox_has_chips(worker_inbox(crew->workers[i])) || index-- > 0)
			continue;
		traffic = transport_traffic(transport);
		*status = (struct bus_status){ transport->device, traffic.transfers, traffic.bytes,
					       traffic.errors };
		return true;
	}
	return false;
}
