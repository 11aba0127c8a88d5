#include "daemon/state/writer.h"

#include <errno.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "daemon/state/file.h"
#include "lib/base/memory.h"
#include "lib/base/thread.h"

enum progress {
	WRITING,
	ENDED,
	ABANDONED, /* the thread frees the writer */
};

struct writer {
	char *path;
	char *text;
	bool foreign;
	bool succeeded;
	struct error error;

	pthread_t thread;
	_Atomic enum progress progress;
	int bell; /* readable once it has ENDED */
	struct event *watch;
	void (*done)(void *data);
	void *data;
};

static void destroy(struct writer *writer)
{
	if (writer->bell >= 0)
		close(writer->bell);
	free(writer->path);
	free(writer->text);
	free(writer);
}

static void *run(void *data)
{
	struct writer *writer = data;

	writer->succeeded = (!writer->foreign || file_make_way(writer->path, &writer->error)) &&
			    file_replace(writer->path, writer->text, &writer->error);
	if (atomic_exchange(&writer->progress, ENDED) == ABANDONED)
		destroy(writer);
	else
		eventfd_write(writer->bell, 1);
	return NULL;
}

static void on_bell(evutil_socket_t fd, short what, void *data)
{
	struct writer *writer = data;

	writer->done(writer->data);
}

struct writer *writer_start(const struct write_order *order, struct event_base *base,
			    void (*done)(void *data), void *data, struct error *error)
{
	struct writer *writer = xcalloc(1, sizeof(*writer));

	writer->path = xstrdup(order->path);
	writer->text = order->text;
	writer->foreign = order->foreign;
	writer->done = done;
	writer->data = data;
	writer->bell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);

	int failure = writer->bell < 0 ? errno : thread_start(&writer->thread, run, writer, 0);

	if (failure) {
		error_set(error, ERROR_UNSUPPORTED, "cannot start to write %s: %s", order->path,
			  strerror(failure));
		destroy(writer);
		return NULL;
	}
	writer->watch = must(event_new(base, writer->bell, EV_READ, on_bell, writer));
	event_add(writer->watch, NULL);
	return writer;
}

bool writer_wait(struct writer *writer, usec_t deadline)
{
	struct pollfd bell = { .fd = writer->bell, .events = POLLIN };

	while (writer->progress != ENDED) {
		usec_t left = deadline - monotonic_now();

		if (left <= 0)
			return false;
		poll(&bell, 1, (int)(left / MSEC) + 1);
	}
	return true;
}

bool writer_succeeded(const struct writer *writer, struct error *error)
{
	/* Reading `progress` is what makes the thread's results visible here. */
	if (writer->progress == ENDED && writer->succeeded)
		return true;
	*error = writer->error;
	return false;
}

void writer_free(struct writer *writer)
{
	if (!writer)
		return;

	pthread_t thread = writer->thread;

	event_free(writer->watch);
	if (atomic_exchange(&writer->progress, ABANDONED) == WRITING) {
		pthread_detach(thread);
		return;
	}
	pthread_join(thread, NULL);
	destroy(writer);
}
