#include "daemon/mqtt/pulse.h"

#include <stdlib.h>
#include <sys/ioctl.h>

#include "lib/base/memory.h"

static const struct timeval patience = { .tv_sec = 5 };

struct pulse {
	struct mosquitto *handle;
	char *filter;
	struct event *timer;
	int awaited; /* a message id, or 0 */
	bool again; /* more was queued after the awaited one */
	void (*stopped)(void *data);
	void *data;
};

static void on_overdue(evutil_socket_t fd, short what, void *data)
{
	struct pulse *pulse = data;
	int unread = 0;

	/* Under a flood it is we who are behind, and the answer may be on its way. */
	if (ioctl(mosquitto_socket(pulse->handle), FIONREAD, &unread) == 0 && unread > 0)
		evtimer_add(pulse->timer, &patience);
	else
		pulse->stopped(pulse->data);
}

struct pulse *pulse_new(struct mosquitto *handle, const char *prefix, struct event_base *base,
			void (*stopped)(void *data), void *data)
{
	struct pulse *pulse = xcalloc(1, sizeof(*pulse));

	pulse->handle = handle;
	pulse->filter = xasprintf("%s/never-subscribed", prefix);
	pulse->timer = must(evtimer_new(base, on_overdue, pulse));
	pulse->stopped = stopped;
	pulse->data = data;
	return pulse;
}

void pulse_free(struct pulse *pulse)
{
	if (!pulse)
		return;
	event_free(pulse->timer);
	free(pulse->filter);
	free(pulse);
}

/* libmosquitto offers no ping. An UNSUBSCRIBE is always answered, and this one changes nothing. */
void pulse_take(struct pulse *pulse)
{
	int message_id;

	pulse->again = pulse->awaited != 0;
	if (pulse->again ||
	    mosquitto_unsubscribe(pulse->handle, &message_id, pulse->filter) != MOSQ_ERR_SUCCESS)
		return;
	pulse->awaited = message_id;
	evtimer_add(pulse->timer, &patience);
}

void pulse_hear(struct pulse *pulse, int message_id)
{
	if (message_id != pulse->awaited)
		return;
	pulse->awaited = 0;
	evtimer_del(pulse->timer);
	if (pulse->again)
		pulse_take(pulse);
}
