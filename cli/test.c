#include "cli/test.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/timerfd.h>
#include <sysexits.h>
#include <unistd.h>

#include "cli/auth.h"
#include "cli/connection.h"
#include "cli/failure.h"
#include "cli/print.h"
#include "cli/verb.h"
#include "lib/base/memory.h"

/* Seconds. No event marks a walk that another test ends, so silence beyond `duration` does. */
#define PATIENCE 5

struct walk {
	const struct call *call;
	struct connection *events;
	json_int_t leds_left;
	int timer;
};

static void restart_timer(const struct walk *walk)
{
	double duration = json_number_value(json_object_get(walk->call->request, "duration"));
	struct itimerspec wait = { .it_value.tv_sec = (time_t)duration + PATIENCE };

	timerfd_settime(walk->timer, 0, &wait, NULL);
}

static void take_event(struct walk *walk, json_t *event)
{
	const json_t *panel = json_object_get(walk->call->request, "panel");

	if (panel && !json_equal(panel, json_object_get(event, "panel")))
		return;
	if (walk->call->json)
		connection_print_message(walk->events);
	else
		print_walk_step(event);
	fflush(stdout);
	walk->leds_left--;
	restart_timer(walk);
}

static int follow(struct walk *walk)
{
	restart_timer(walk);
	while (walk->leds_left > 0) {
		enum wakeup wakeup = connection_wait(walk->events, walk->timer, -1);

		if (wakeup == WAKEUP_NO_READER)
			break;
		if (wakeup == WAKEUP_OTHER) {
			complain("the walk was ended before its last LED");
			return EXIT_FAILURE;
		}

		json_t *event = connection_receive(walk->events);

		if (!event)
			return connection_explain(walk->events);
		take_event(walk, event);
	}
	return EXIT_SUCCESS;
}

static int subscribe_and_walk(struct walk *walk)
{
	json_t *request = must(json_pack("{s:s,s:[s]}", "cmd", "subscribe", "events", "test"));
	json_t *reply;
	int status = connection_ask(walk->events, request, &reply);

	json_decref(request);
	if (status == EXIT_SUCCESS)
		status = verb_ask(walk->call, &reply);
	if (status != EXIT_SUCCESS)
		return status;
	walk->leds_left = json_integer_value(json_object_get(reply, "leds"));
	return follow(walk);
}

/* The events have a connection of their own, so that none is taken for the reply. */
static int run_walk(const struct call *call)
{
	struct walk walk = { .call = call, .timer = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC) };

	if (walk.timer < 0) {
		complain("cannot create a timer: %s", strerror(errno));
		return EXIT_FAILURE;
	}
	walk.events = connection_open(call->socket);

	int status = walk.events ? auth_give(call, walk.events) : EX_UNAVAILABLE;

	if (status == EXIT_SUCCESS)
		status = subscribe_and_walk(&walk);
	connection_free(walk.events);
	close(walk.timer);
	return status;
}

int test_run(const struct call *call)
{
	const char *mode = json_string_value(json_object_get(call->request, "mode"));
	json_t *reply;

	return mode && strcasecmp(mode, "walk") == 0 ? run_walk(call) : verb_ask(call, &reply);
}
