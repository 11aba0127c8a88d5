/* Moving the wires of a chip that stays on the board, under power. */
#pragma once

#include "lib/model/board.h"

/* Takes `irq`, `miso` and `ports` from the wiring. */
void board_rewire(struct board *board, struct model *model, const struct model_wiring *wiring);
