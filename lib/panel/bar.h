/* A percentage as a row of lit steps. */
#pragma once

#include "lib/panel/frame.h"

/*
 * Lights the nearest number of steps on a dark frame. The steps are the LEDs of all bar cells in
 * order or, on a panel that has none, the two uprights of each digit.
 */
void bar_draw(const struct wiring *wiring, double percent, struct frame *out);
