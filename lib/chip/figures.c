#include "lib/chip/figures.h"

const struct power_figures max6950_figures = {
	.packages = { { "qsop16", 0.667, 0.00834 } },
};

const struct power_figures max6956_figures = {
	.packages = { { "ssop28", 0.727, 0.0091 },
		      { "ssop36", 0.941, 0.0118 },
		      { "dip28", 1.143, 0.0143 },
		      { "tqfn40", 2.105, 0.0263 } },
};

const struct power_figures max6957_figures = {
	.packages = { { "ssop28", 0.727, 0.0091 },
		      { "ssop36", 0.941, 0.0118 },
		      { "dip28", 1.143, 0.0143 },
		      { "tqfn40", 2.963, 0.037 } },
};

const struct power_figures max6958_figures = {
	.packages = { { "qsop16", 0.667, 0.00834 }, { "dip16", 0.842, 0.0105 } },
};
