/* The currents are those of the datasheets' worked examples of dissipation. */
#include "lib/chip/figures.h"

const struct power_figures max6950_figures = {
	.min_supply = 2.7,
	.max_supply = 5.5,
	.own_current = 0.015,
	.led_current = 0.040,
	.min_rset = 56,
	.headroom = 0.6,
	.max_duty = 15.0 / 16,
	.packages = { { "qsop16", 0.667, 0.00834 } },
};

/* These two draw under 0.3 mA themselves, which the examples leave out. */
const struct power_figures max6956_figures = {
	.min_supply = 2.5,
	.max_supply = 5.5,
	.led_current = 0.024,
	.min_rset = 39,
	.headroom = 0.6,
	.packages = { { "ssop28", 0.727, 0.0091 },
		      { "ssop36", 0.941, 0.0118 },
		      { "dip28", 1.143, 0.0143 },
		      { "tqfn40", 2.105, 0.0263 } },
};

const struct power_figures max6957_figures = {
	.min_supply = 2.5,
	.max_supply = 5.5,
	.led_current = 0.024,
	.min_rset = 39,
	.headroom = 0.6,
	.packages = { { "ssop28", 0.727, 0.0091 },
		      { "ssop36", 0.941, 0.0118 },
		      { "dip28", 1.143, 0.0143 },
		      { "tqfn40", 2.963, 0.037 } },
};

const struct power_figures max6958_figures = {
	.min_supply = 3,
	.max_supply = 5.5,
	.own_current = 0.0059,
	.led_current = 0.023,
	.headroom = 1, /* the least at which the datasheet promises any current */
	.max_duty = 63.0 / 64,
	.packages = { { "qsop16", 0.667, 0.00834 }, { "dip16", 0.842, 0.0105 } },
};
