#include "daemon/hardware/host_gpio.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/hardware/device.h"
#include "lib/base/memory.h"
#include "lib/bus/failure.h"

struct host_pin {
	struct line *line; /* NULL while we do not hold it */
	bool high; /* as we last drove it */
	bool unread;
	usec_t last_seen;
	struct watch watch;
};

struct host_gpio {
	struct device device;
	const struct chip_spec *spec;
	const struct workplace *workplace;
	bool failed;
	struct error error;
	struct host_pin pins[CHIP_MAX_LINES];
};

struct host_line host_gpio_line(const struct chip_spec *spec, unsigned pin)
{
	struct host_line where;

	memcpy(where.device, spec->place.device, sizeof(where.device));
	memcpy(where.name, spec->lines[pin], sizeof(where.name));
	return where;
}

static void release(struct host_gpio *self, unsigned number)
{
	struct host_pin *pin = &self->pins[number];

	if (pin->line && pin->line->fd >= 0)
		waiter_remove(self->workplace->waiter, pin->line->fd);
	line_release(pin->line);
	pin->line = NULL;
	pin->unread = false;
}

static void fail(struct host_gpio *self, unsigned pin, const struct error *error)
{
	if (!self->failed)
		self->error = *error;
	self->failed = true;
	release(self, pin);
}

static bool request(struct host_gpio *self, unsigned pin, enum line_mode mode, struct error *error)
{
	struct host_line where = host_gpio_line(self->spec, pin);

	self->pins[pin].line =
		line_request(self->workplace->commons->simulator, &where, mode, error);
	return self->pins[pin].line != NULL;
}

static void drive(struct host_gpio *self, unsigned number, bool high, bool even_if_unchanged)
{
	struct host_pin *pin = &self->pins[number];
	struct error error;
	bool done = true;

	if (!pin->line)
		done = request(self, number, high ? LINE_OUTPUT_HIGH : LINE_OUTPUT_LOW, &error);
	else if (even_if_unchanged || pin->high != high)
		done = line_set(pin->line, high, &error);
	pin->high = high;
	if (!done)
		fail(self, number, &error);
}

static void drive_all(struct host_gpio *self, const struct chip_image *image, bool unchanged_too)
{
	pinset_foreach(pin, &self->spec->outputs)
		drive(self, pin, pinset_has(&image->high, pin), unchanged_too);
	pinset_foreach(pin, &self->spec->leds)
		drive(self, pin, pinset_has(&image->lit, pin) && image->steps[pin], unchanged_too);
}

static void note_edge(void *data)
{
	((struct host_pin *)data)->unread = true;
}

static enum line_mode input_mode(const struct chip_spec *spec, unsigned pin)
{
	if (!pinset_has(&spec->pulled, pin))
		return LINE_INPUT;
	return pinset_has(&spec->active_low, pin) ? LINE_INPUT_PULLED_UP : LINE_INPUT_PULLED_DOWN;
}

static bool listen_to(struct host_gpio *self, unsigned number, struct error *error)
{
	struct host_pin *pin = &self->pins[number];

	if (!request(self, number, input_mode(self->spec, number), error))
		return false;
	pin->unread = true;
	pin->watch = (struct watch){ note_edge, pin };
	return waiter_add(self->workplace->waiter, pin->line->fd, &pin->watch) ||
	       failure_set(error, "cannot watch GPIO line %s: %s", pin->line->name,
			   strerror(errno));
}

static void write_image(struct device *device, const struct chip_image *image)
{
	struct host_gpio *self = (struct host_gpio *)device;
	struct error error;

	drive_all(self, image, false);
	pinset_foreach(pin, &self->spec->inputs) {
		if (!self->failed && !self->pins[pin].line && !listen_to(self, pin, &error))
			fail(self, pin, &error);
	}
}

/* Using every line shows up a GPIO chip that has gone away. */
static void verify(struct device *device, const struct chip_image *image)
{
	struct host_gpio *self = (struct host_gpio *)device;

	drive_all(self, image, true);
	pinset_foreach(pin, &self->spec->inputs)
		self->pins[pin].unread = self->pins[pin].line != NULL;
}

static usec_t keys_due(const struct device *device)
{
	const struct host_gpio *self = (const struct host_gpio *)device;

	pinset_foreach(pin, &self->spec->inputs) {
		if (self->pins[pin].unread)
			return 0;
	}
	return TIME_NEVER;
}

static void tell_level(struct host_gpio *self, unsigned number, bool high, usec_t when,
		       const struct key_listener *listener)
{
	struct host_pin *pin = &self->pins[number];

	/* An edge may be older than the look at the level that came before we took it. */
	if (when > pin->last_seen)
		pin->last_seen = when;
	listener->seen(listener->data, number, high != pinset_has(&self->spec->active_low, number),
		       pin->last_seen);
}

static bool read_key(struct host_gpio *self, unsigned number, const struct key_listener *listener,
		     struct error *error)
{
	struct host_pin *pin = &self->pins[number];
	struct line_edges edges;
	bool high;

	pin->unread = false;
	if (!line_take_edges(pin->line, &edges, error))
		return false;
	for (size_t i = 0; i < edges.count; i++)
		tell_level(self, number, edges.at[i].high, edges.at[i].when, listener);
	if (!line_get(pin->line, &high, error))
		return false;
	tell_level(self, number, high, monotonic_now(), listener);
	return true;
}

static bool read_keys(struct device *device, const struct key_listener *listener)
{
	struct host_gpio *self = (struct host_gpio *)device;
	struct error error;

	pinset_foreach(pin, &self->spec->inputs) {
		if (self->pins[pin].unread && !read_key(self, pin, listener, &error))
			fail(self, pin, &error);
	}
	return !self->failed;
}

static const char *failure(const struct device *device)
{
	const struct host_gpio *self = (const struct host_gpio *)device;

	return self->failed ? self->error.message : NULL;
}

/* Outputs stay held, and so at their level. Inputs go, as nobody would take their edges. */
static void restart(struct device *device)
{
	struct host_gpio *self = (struct host_gpio *)device;

	self->failed = false;
	pinset_foreach(pin, &self->spec->inputs)
		release(self, pin);
}

static unsigned resets(const struct device *device)
{
	(void)device;
	return 0;
}

static void free_device(struct device *device)
{
	for (unsigned pin = 0; pin < CHIP_MAX_LINES; pin++)
		release((struct host_gpio *)device, pin);
	free(device);
}

struct device *host_gpio_new(const struct chip_spec *spec, const struct workplace *workplace)
{
	static const struct device_ops ops = {
		.write = write_image,
		.verify = verify,
		.keys_due = keys_due,
		.read_keys = read_keys,
		.failure = failure,
		.restart = restart,
		.resets = resets,
		.free = free_device,
	};
	struct host_gpio *self = xcalloc(1, sizeof(*self));

	self->device.ops = &ops;
	self->spec = spec;
	self->workplace = workplace;
	return &self->device;
}
