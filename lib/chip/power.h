/* How much heat a chip makes at worst, and how much its package can shed. */
#pragma once

#define POWER_MAX_PACKAGES 4

struct power_package {
	const char *name;
	double rating; /* W, up to 70 °C */
	double derating; /* W for each degree above that */
};

struct power_figures {
	struct power_package packages[POWER_MAX_PACKAGES];
};
