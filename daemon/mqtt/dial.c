#include "daemon/mqtt/dial.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "lib/base/memory.h"

struct dial {
	atomic_int owners; /* the thread and the event loop: the last one frees it */
	struct mosquitto *handle;
	char *host;
	int port;
	int keepalive;
	int finished; /* an eventfd */
	int cause; /* errno */
	atomic_int result; /* stored last: it hands the rest to the event loop */

	struct event *event;
	dial_handler *done;
	void *data;
};

static void release(struct dial *dial)
{
	if (atomic_fetch_sub(&dial->owners, 1) > 1)
		return;
	mosquitto_destroy(dial->handle);
	close(dial->finished);
	free(dial->host);
	free(dial);
}

static void *connect_blocking(void *data)
{
	struct dial *dial = data;
	int result = mosquitto_connect(dial->handle, dial->host, dial->port, dial->keepalive);

	dial->cause = errno;
	dial->result = result;
	eventfd_write(dial->finished, 1);
	release(dial);
	return NULL;
}

static void on_finished(evutil_socket_t fd, short what, void *data)
{
	struct dial *dial = data;
	int result = dial->result;

	if (result == MOSQ_ERR_SUCCESS) {
		dial->done(dial->data, dial->handle, NULL);
		dial->handle = NULL;
	} else if (result == MOSQ_ERR_EAI) {
		dial->done(dial->data, NULL, "the host name does not resolve");
	} else {
		dial->done(dial->data, NULL,
			   result == MOSQ_ERR_ERRNO ? strerror(dial->cause)
						    : mosquitto_strerror(result));
	}
	dial_abandon(dial);
}

/* Signals are the event loop's. Returns 0 or an errno. */
static int start_thread(struct dial *dial)
{
	sigset_t all;
	sigset_t usual;
	pthread_t thread;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &usual);

	int failure = pthread_create(&thread, NULL, connect_blocking, dial);

	pthread_sigmask(SIG_SETMASK, &usual, NULL);
	if (!failure)
		pthread_detach(thread);
	return failure;
}

struct dial *dial_start(struct mosquitto *handle, const struct mqtt_config *config,
			struct event_base *base, dial_handler *done, void *data)
{
	struct dial *dial = xcalloc(1, sizeof(*dial));

	dial->owners = 2;
	dial->handle = handle;
	dial->host = xstrdup(config->host);
	dial->port = (int)config->port;
	dial->keepalive = (int)config->keepalive;
	dial->done = done;
	dial->data = data;
	dial->finished = eventfd(0, EFD_CLOEXEC);

	int failure = dial->finished < 0 ? errno : start_thread(dial);

	if (failure) {
		dial->owners = 1;
		release(dial);
		errno = failure;
		return NULL;
	}
	dial->event = must(event_new(base, dial->finished, EV_READ, on_finished, dial));
	event_add(dial->event, NULL);
	return dial;
}

void dial_abandon(struct dial *dial)
{
	if (!dial)
		return;
	event_free(dial->event);
	release(dial);
}
