#include "daemon/mqtt/stock_name.h"

#include <string.h>
#include <strings.h>

#include "lib/base/memory.h"

static const char *const names[] = {
	"alarm",  "alarmpi", "alpine",	  "archlinux",	   "armbian",	"beaglebone", "buildroot",
	"debian", "dietpi",  "fedora",	  "homeassistant", "libreelec", "localhost",  "nixos",
	"octopi", "openwrt", "raspberry", "raspberrypi",   "raspbian",	"ubuntu",
};

/* Images for these add the board's model: "orangepizero3". */
static const char *const families[] = { "bananapi", "nanopi", "odroid", "orangepi", "rockpi" };

bool stock_name_matches(const char *name)
{
	for (size_t i = 0; i < COUNT_OF(names); i++) {
		if (strcasecmp(name, names[i]) == 0)
			return true;
	}
	for (size_t i = 0; i < COUNT_OF(families); i++) {
		if (strncasecmp(name, families[i], strlen(families[i])) == 0)
			return true;
	}
	return false;
}
