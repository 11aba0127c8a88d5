#include "tests/emulator/server/bench.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "lib/base/memory.h"
#include "tests/emulator/server/gpio.h"
#include "tests/emulator/server/sight.h"

#define MAX_VIOLATIONS 100

void start_thread(void *(*run)(void *), void *data)
{
	pthread_t thread;

	if (pthread_create(&thread, NULL, run, data) != 0)
		abort();
	pthread_detach(thread);
}

static struct timespec to_timespec(usec_t time)
{
	return (struct timespec){ .tv_sec = time / SECOND, .tv_nsec = time % SECOND * 1000 };
}

static bool move_switch(struct bench *bench, struct model *model, const char *pin, enum level level)
{
	if (!model) {
		board_line_force(bench->board, pin, level);
		return true;
	}
	return model_close_key(model, pin, level != LEVEL_FLOATING) ||
	       model_force_pin(model, pin, level);
}

bool bench_set_switch(struct bench *bench, struct model *model, const char *pin, enum level level,
		      usec_t duration)
{
	struct bench_switch **place = &bench->taps;
	struct bench_switch *tap;

	if (!move_switch(bench, model, pin, level))
		return false;
	if (duration <= 0)
		return true;
	tap = xcalloc(1, sizeof(*tap));
	tap->model = model;
	tap->opens = bench->now + duration;
	snprintf(tap->pin, sizeof(tap->pin), "%s", pin);
	while (*place && (*place)->opens <= tap->opens)
		place = &(*place)->next;
	tap->next = *place;
	*place = tap;
	return true;
}

static usec_t next_event(const struct bench *bench)
{
	return earliest(bench->board_due, bench->taps ? bench->taps->opens : TIME_NEVER);
}

/* Each event happens at its own time, however late this thread comes to it. */
static void catch_up(struct bench *bench)
{
	usec_t present = monotonic_now();

	while (next_event(bench) <= present) {
		struct bench_switch *tap = bench->taps;

		bench->now = next_event(bench);
		board_advance(bench->board, bench->now);
		if (tap && tap->opens <= bench->now) {
			move_switch(bench, tap->model, tap->pin, LEVEL_FLOATING);
			bench->taps = tap->next;
			free(tap);
		}
		bench->board_due = board_advance(bench->board, bench->now);
		sight_note_chips(bench, NULL);
	}
	bench->now = present;
	bench->board_due = board_advance(bench->board, present);
}

static void *run_clock(void *data)
{
	struct bench *bench = data;

	pthread_mutex_lock(&bench->lock);
	for (;;) {
		struct timespec until;

		catch_up(bench);
		bench->alarm = earliest(next_event(bench), bench->now + 3600 * SECOND);
		until = to_timespec(bench->alarm);
		pthread_cond_timedwait(&bench->alarm_changed, &bench->lock, &until);
	}
	return NULL;
}

void bench_lock(struct bench *bench)
{
	pthread_mutex_lock(&bench->lock);
	catch_up(bench);
}

void bench_unlock(struct bench *bench)
{
	char *violation;

	while ((violation = board_take_violation(bench->board)))
		bench_add_violation(bench, violation);
	bench->board_due = board_advance(bench->board, bench->now);
	if (next_event(bench) < bench->alarm)
		pthread_cond_signal(&bench->alarm_changed);
	pthread_mutex_unlock(&bench->lock);
}

void bench_sleep(struct bench *bench, usec_t duration)
{
	struct timespec until = to_timespec(monotonic_now() + duration);

	if (duration <= 0)
		return;
	bench_unlock(bench);
	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
		continue;
	bench_lock(bench);
}

void bench_add_violation(struct bench *bench, char *text)
{
	if (json_array_size(bench->violations) < MAX_VIOLATIONS)
		json_array_append_new(bench->violations, must(json_string(text)));
	free(text);
}

static void on_line_changed(void *data, const char *line, enum level level)
{
	sight_note_line(data, line, level);
	gpio_line_changed(data, line, level);
}

struct bench *bench_new(const char *directory)
{
	struct bench *bench = xcalloc(1, sizeof(*bench));
	pthread_condattr_t monotonic;

	pthread_mutex_init(&bench->lock, NULL);
	pthread_condattr_init(&monotonic);
	pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
	pthread_cond_init(&bench->alarm_changed, &monotonic);
	bench->board_due = TIME_NEVER;
	bench->directory = directory;
	bench->board = board_new();
	bench->violations = json_array();
	bench->sights = json_object();
	bench->keep_journals = true;
	board_watch_lines(bench->board, on_line_changed, bench);
	start_thread(run_clock, bench);
	return bench;
}
