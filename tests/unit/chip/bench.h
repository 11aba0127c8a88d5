/*
 * One driver on the real link, wired to one chip model, in simulated time. Every write is watched
 * byte by byte, and fails the test if anything lights, flickers or glitches on the way.
 */
#pragma once

#include "lib/bus/bus.h"
#include "lib/chip/chip.h"
#include "lib/model/board.h"
#include "tests/unit/chip/specs.h"

#define BENCH_TEST(test) cmocka_unit_test_setup_teardown(test, bench_setup, bench_teardown)

struct bench {
	struct chip_spec spec;
	struct chip_image image;
	struct board *board;
	struct model *model;
	struct transport *transport;
	struct bus *bus;
	struct link *link;
	struct chip *chip;
	usec_t now;
};

int bench_setup(void **state);
int bench_teardown(void **state);

/* Wires up `spec`. The chip is of `fitted` type, or with NULL of the spec's. */
void bench_connect(struct bench *bench, const char *fitted);
/* A new driver for the running chip, as after a restart of the daemon. */
void bench_restart(struct bench *bench);

/* Gives `leds` a step, and lights only `lit` of them. */
void bench_draw(struct bench *bench, const char *leds, unsigned step, const char *lit);

/* These return the bytes that crossed the bus. */
size_t bench_write(struct bench *bench);
size_t bench_verify(struct bench *bench);
size_t bench_assert_keys(struct bench *bench, const char *held, const char *tapped);

/* Exactly these LEDs give light, all at `step` unless that is 0. */
void bench_assert_lit(struct bench *bench, const char *leds, unsigned step);
/* The model's view of one LED; all zero if it is dark. */
struct model_led bench_led(const struct bench *bench, const char *pin);

void bench_wait(struct bench *bench, usec_t duration);
void bench_power_cycle(struct bench *bench);
