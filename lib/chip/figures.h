/* The electrical figures of Maxim's chips. A driver may as well define its own. */
#pragma once

#include "lib/chip/power.h"

extern const struct power_figures max6950_figures;
extern const struct power_figures max6956_figures, max6957_figures;
extern const struct power_figures max6958_figures;
