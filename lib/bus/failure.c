#include "lib/bus/failure.h"

#include <errno.h>
#include <string.h>

static const struct {
	const char *group;
	const char *if_missing;
} advice[] = {
	[BUS_I2C] = { "i2c", "that I2C is enabled (dtparam=i2c_arm=on on a Raspberry Pi) and the "
			     "i2c-dev module is loaded" },
	[BUS_SPI] = { "spi", "that SPI is enabled (dtparam=spi=on on a Raspberry Pi) and no other "
			     "kernel driver has taken this chip select" },
	[BUS_GPIO] = { "gpio", "the path against the list that gpiodetect prints" },
};

bool failure_to_open(struct error *error, enum bus_kind kind, const char *path, int number)
{
	failure_set(error, "cannot open %s: %s" REMEDY, path, strerror(number));
	if (number == EACCES || number == EPERM)
		return error_append(error,
				    "its permissions, and that the daemon's user is in its group "
				    "(usually \"%s\")",
				    advice[kind].group);
	return error_append(error, "%s", advice[kind].if_missing);
}

bool failure_on_i2c(struct error *error, uint8_t address, int number)
{
	/* Adapters disagree on which of these means it. */
	if (number == ENXIO || number == EREMOTEIO)
		return failure_set(error,
				   "no acknowledge at 0x%02x" REMEDY
				   "the chip's power, its address, and the wiring of SDA and SCL",
				   address);
	if (number == EOPNOTSUPP)
		return failure_set(error,
				   "the adapter cannot make a transfer that 0x%02x needs" REMEDY
				   "what i2cdetect -F lists for it",
				   address);
	return failure_set(
		error,
		"transfer to 0x%02x failed: %s" REMEDY
		"the wiring and pull-ups of SDA and SCL, and that nothing holds them low",
		address, strerror(number));
}

size_t failure_cause_length(const char *text)
{
	const char *remedy = strstr(text, REMEDY);

	return remedy ? (size_t)(remedy - text) : strlen(text);
}
