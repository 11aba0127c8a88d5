#include "cli/watch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/blink.h"
#include "cli/connection.h"
#include "cli/failure.h"
#include "cli/picture.h"
#include "cli/screen.h"
#include "lib/base/instant.h"
#include "lib/base/memory.h"

#define PLAIN_WIDTH 100
/* No event tells that a reload has taken a panel away. */
#define LIST_SECONDS 2

struct watch {
	const struct call *call;
	struct screen *screen; /* NULL: not on a terminal */
	json_t *panels; /* by name, as `list` gives them */
	json_t *frames; /* the last of each, by name; with no screen, only until it is printed */
	json_t *list_request;
	bool listing; /* that request is under way */
	double next_list; /* these two by monotonic_seconds() */
	double next_blink;
};

static double monotonic_seconds(void)
{
	return usec_to_seconds(monotonic_now());
}

static bool is_watched(const struct watch *watch, const char *panel)
{
	const json_t *names = json_object_get(watch->call->request, "panels");
	json_t *name;
	size_t i;

	json_array_foreach(names, i, name)
		if (strcmp(json_string_value(name), panel) == 0)
			return true;
	return !names;
}

static void take_list(struct watch *watch, const json_t *reply)
{
	json_decref(watch->panels);
	watch->panels = json_incref(json_object_get(reply, "panels"));
	watch->listing = false;
	watch->next_list = monotonic_seconds() + LIST_SECONDS;
}

static bool request_list(struct watch *watch)
{
	if (watch->listing)
		return true;
	watch->listing = true;
	watch->next_list = INFINITY;
	return connection_send(watch->call->connection, watch->list_request);
}

static int ask(const struct watch *watch, json_t *request)
{
	json_t *reply;
	int status = connection_ask(watch->call->connection, must(request), &reply);

	json_decref(request);
	return status;
}

static int subscribe(struct watch *watch)
{
	json_t *reply, *name;
	int status = connection_ask(watch->call->connection, watch->list_request, &reply);
	size_t i;

	if (status != EXIT_SUCCESS)
		return status;
	take_list(watch, reply);
	if (json_object_size(watch->panels) == 0) {
		complain("the daemon's config has no panels");
		return EXIT_FAILURE;
	}

	/* The daemon's own refusal says which panels there are. */
	json_array_foreach(json_object_get(watch->call->request, "panels"), i, name) {
		status = ask(watch, json_pack("{s:s,s:O}", "cmd", "get", "panel", name));
		if (status != EXIT_SUCCESS)
			return status;
	}
	return ask(watch, json_pack("{s:s,s:[s]}", "cmd", "subscribe", "events", "frame"));
}

static void draw_screen(struct watch *watch)
{
	double now = monotonic_seconds();
	const char *no_color = getenv("NO_COLOR");
	const char *name;
	json_t *panel;
	char *text;
	size_t size;
	FILE *stream = must(open_memstream(&text, &size));
	struct picture *picture =
		picture_begin(stream, screen_width(watch->screen), !no_color || !*no_color);

	watch->next_blink = INFINITY;
	json_object_foreach(watch->panels, name, panel) {
		if (!is_watched(watch, name))
			continue;

		json_t *frame =
			blink_apply(json_object_get(watch->frames, name), now, &watch->next_blink);

		picture_add(picture, name, panel, frame);
		json_decref(frame);
	}
	picture_end(picture);
	fclose(stream);
	screen_show(watch->screen, size > 0 ? must(text) : "No panel to draw.\n");
	free(text);
}

static void print_frame(const struct watch *watch, const char *name, const json_t *frame)
{
	if (watch->call->json) {
		connection_print_message(watch->call->connection);
	} else {
		struct picture *picture = picture_begin(stdout, PLAIN_WIDTH, false);

		picture_add(picture, name, json_object_get(watch->panels, name), frame);
		picture_end(picture);
	}
	fflush(stdout);
}

static bool frame_fits(const json_t *frame, const json_t *panel)
{
	return json_array_size(json_object_get(frame, "segments")) +
		       json_array_size(json_object_get(frame, "colons")) ==
	       json_array_size(json_object_get(panel, "cells"));
}

static void print_held_frames(struct watch *watch)
{
	const char *name;
	json_t *frame;

	json_object_foreach(watch->frames, name, frame)
		if (watch->call->json || json_object_get(watch->panels, name))
			print_frame(watch, name, frame);
	json_object_clear(watch->frames);
}

static bool take_message(struct watch *watch)
{
	json_t *message = connection_receive(watch->call->connection);
	const char *name = json_string_value(json_object_get(message, "panel"));
	bool ok = true;

	if (!message)
		return false;
	if (json_object_get(message, "panels"))
		take_list(watch, message);
	if (name && is_watched(watch, name)) {
		json_object_set(watch->frames, name, message);
		/* If the daemon's panels have changed, the frame waits for their new shapes. */
		if (!watch->call->json &&
		    !frame_fits(message, json_object_get(watch->panels, name)))
			ok = request_list(watch);
	}
	if (!watch->screen && !watch->listing)
		print_held_frames(watch);
	return ok;
}

/* Until the screen needs attention that no event asks for; -1 for never. */
static int milliseconds_to_wait(const struct watch *watch)
{
	double seconds = fmin(watch->next_list, watch->next_blink) - monotonic_seconds();

	return watch->screen ? (int)ceil(1000 * fmin(fmax(seconds, 0), LIST_SECONDS)) : -1;
}

/* False if the connection failed. */
static bool follow(struct watch *watch)
{
	struct connection *connection = watch->call->connection;
	int signals = watch->screen ? screen_signal_fd(watch->screen) : -1;

	for (;;) {
		enum wakeup wakeup =
			connection_wait(connection, signals, milliseconds_to_wait(watch));

		if (wakeup == WAKEUP_NO_READER)
			return true;
		if (wakeup == WAKEUP_OTHER && !screen_take_signal(watch->screen))
			return true;
		if (wakeup == WAKEUP_MESSAGE && !take_message(watch))
			return false;
		if (watch->screen && monotonic_seconds() >= watch->next_list &&
		    !request_list(watch))
			return false;
		/* A slow terminal skips frames rather than fall behind. */
		if (watch->screen && !connection_has_message(connection))
			draw_screen(watch);
	}
}

int watch_run(const struct call *call)
{
	struct watch watch = {
		.call = call,
		.frames = must(json_object()),
		.list_request = must(json_pack("{s:s}", "cmd", "list")),
		.next_blink = INFINITY,
	};
	int status = subscribe(&watch);

	if (status == EXIT_SUCCESS) {
		bool ok;

		watch.screen = call->json ? NULL : screen_open(call->caption);
		ok = follow(&watch);
		screen_close(watch.screen);
		if (!ok)
			status = connection_explain(call->connection);
	}
	json_decref(watch.list_request);
	json_decref(watch.frames);
	json_decref(watch.panels);
	return status;
}
