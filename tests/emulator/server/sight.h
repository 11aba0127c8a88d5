/*
 * What can be seen of each chip and host line, as words in world->sights. Changes go to the
 * history.
 *
 * A chip: "D0.a=16 D0.b=16+ D0.c=16- P28=H". That is each LED's step, with "+" or "-" in the lit or
 * dark half of the chip's own blink, and each driven output's level.
 * A line, under its name with "@" in front: "=H", "=L", or nothing while it floats.
 */
#pragma once

#include "tests/emulator/server/world.h"

void sight_update(struct world *world, const struct world_chip *chip);

/* Updates the chips on a device, or all with NULL, if a history is being kept. */
void sight_note_chips(struct world *world, const char *device);
void sight_note_line(struct world *world, const char *line, enum level level);
