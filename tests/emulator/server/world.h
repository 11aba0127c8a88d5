/* The board, its clock, and all that is noted about it. One lock guards everything. */
#pragma once

#include <pthread.h>

#include "lib/model/board.h"
#include "tests/emulator/server/journal.h"

struct world_chip {
	struct world_chip *next;
	struct model *model;
	struct model_wiring wiring;
	bool deaf;
};

/* A switch on a chip's pin or, without a model, on a host line. */
struct world_switch {
	struct world_switch *next;
	struct model *model;
	char pin[32];
	usec_t opens;
};

struct world {
	pthread_mutex_t lock;
	pthread_cond_t alarm_changed;
	usec_t now;
	usec_t board_due;
	usec_t alarm; /* when the clock's thread wakes */

	const char *directory;
	struct board *board;
	struct world_chip *chips;
	struct world_switch *taps; /* the soonest first */
	struct node *nodes;

	json_t *violations;
	json_t *sights; /* see sight.h */
	bool keep_journals;
	struct journal history; /* "TIME|NAME|SIGHT" */
	struct journal transfers; /* "TIME|DEVICE|CALL|ADDRESS|SENT|RECEIVED" */
};

/* It lasts as long as the process. */
struct world *world_new(const char *directory);

/* Locking brings the board up to the present. */
void world_lock(struct world *world);
void world_unlock(struct world *world);

/* Lets go of the lock meanwhile. */
void world_sleep(struct world *world, usec_t duration);

/* LEVEL_FLOATING opens the switch, as does the end of a `duration` above 0. False: no such pin. */
bool world_set_switch(struct world *world, struct model *model, const char *pin, enum level level,
		      usec_t duration);

/* Takes the text over. */
void world_add_violation(struct world *world, char *text);

void start_thread(void *(*run)(void *), void *data);
