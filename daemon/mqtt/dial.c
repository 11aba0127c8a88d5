#include "daemon/mqtt/dial.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "lib/base/memory.h"
#include "lib/base/thread.h"

/*
 * The kernel would spend two minutes on an address that does not answer, and libmosquitto has no
 * timeout. A signal ends its connect(), and it goes on to the host's next address.
 */
#define NUDGE_SIGNAL SIGURG
#define NUDGE_INTERVAL (4 * SECOND)

struct dial {
	atomic_int owners; /* the thread and the event loop: the last one frees it */
	struct channel *channel;
	int finished; /* an eventfd */
	struct error error;
	atomic_bool opened; /* stored last: it hands the rest to the event loop */

	pthread_t thread;
	struct schedule *schedule;
	struct alarm nudge;
	struct event *event;
	dial_handler *done;
	void *data;
};

static void release(struct dial *dial)
{
	if (atomic_fetch_sub(&dial->owners, 1) > 1)
		return;
	channel_free(dial->channel);
	if (dial->finished >= 0)
		close(dial->finished);
	free(dial);
}

static void *open_channel(void *data)
{
	struct dial *dial = data;

	dial->opened = channel_open(dial->channel, &dial->error);
	eventfd_write(dial->finished, 1);
	release(dial);
	return NULL;
}

static void stop_watching(struct dial *dial)
{
	schedule_set(dial->schedule, &dial->nudge, TIME_NEVER);
	event_free(dial->event);
}

static void on_finished(evutil_socket_t fd, short what, void *data)
{
	struct dial *dial = data;
	struct channel *channel = NULL;

	stop_watching(dial);
	pthread_detach(dial->thread);
	if (dial->opened) {
		channel = dial->channel;
		dial->channel = NULL;
	}
	dial->done(dial->data, dial, channel, dial->error.message);
	release(dial);
}

static void nudge_later(struct dial *dial)
{
	schedule_set(dial->schedule, &dial->nudge,
		     schedule_now(dial->schedule).mono + NUDGE_INTERVAL);
}

static void nudge(void *data)
{
	struct dial *dial = data;

	pthread_kill(dial->thread, NUDGE_SIGNAL);
	nudge_later(dial);
}

static void on_nudged(int number)
{
}

struct dial *dial_start(struct channel *channel, struct event_base *base, struct schedule *schedule,
			dial_handler *done, void *data, struct error *error)
{
	struct dial *dial = xcalloc(1, sizeof(*dial));

	dial->owners = 2;
	dial->channel = channel;
	dial->schedule = schedule;
	dial->nudge = (struct alarm){ .ring = nudge, .data = dial };
	dial->done = done;
	dial->data = data;
	dial->finished = eventfd(0, EFD_CLOEXEC);
	sigaction(NUDGE_SIGNAL, &(struct sigaction){ .sa_handler = on_nudged }, NULL);

	int failure = dial->finished < 0
			      ? errno
			      : thread_start(&dial->thread, open_channel, dial, NUDGE_SIGNAL);

	if (failure) {
		error_set(error, ERROR_UNSUPPORTED, "%s", strerror(failure));
		dial->owners = 1;
		release(dial);
		return NULL;
	}
	dial->event = must(event_new(base, dial->finished, EV_READ, on_finished, dial));
	event_add(dial->event, NULL);
	nudge_later(dial);
	return dial;
}

const char *dial_delay(const struct dial *dial)
{
	return channel_has_reached(dial->channel)
		       ? "it does not answer"
		       : "looking up or reaching the host takes too long";
}

void dial_abandon(struct dial *dial)
{
	if (!dial)
		return;
	stop_watching(dial);
	pthread_kill(dial->thread, NUDGE_SIGNAL);
	pthread_detach(dial->thread);
	release(dial);
}
