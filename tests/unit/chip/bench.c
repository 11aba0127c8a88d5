#include "tests/unit/chip/bench.h"

#include <stdlib.h>

#include "lib/base/memory.h"

#define DEVICE "/dev/bench"
#define MAX_MOMENTS 256

struct moment {
	uint8_t steps[CHIP_MAX_PINS];
	uint8_t outputs[CHIP_MAX_PINS];
	unsigned top_step;
};

struct watched_bus {
	struct transport transport;
	struct bench *bench;
	size_t bytes;
	struct moment moments[MAX_MOMENTS];
	size_t moment_count;
};

static struct watched_bus *watched(struct transport *transport)
{
	return (struct watched_bus *)transport;
}

static struct moment observe(struct bench *bench)
{
	struct model_led leds[MODEL_MAX_LEDS];
	struct moment moment = { 0 };
	char name[PIN_NAME_SIZE];

	for (size_t i = model_leds(bench->model, leds); i-- > 0;) {
		moment.steps[pin_of(&bench->spec, leds[i].pin)] = (uint8_t)leds[i].step;
		if (leds[i].step > moment.top_step)
			moment.top_step = leds[i].step;
	}
	pinset_foreach(pin, &bench->spec.outputs)
		moment.outputs[pin] = model_output(bench->model, pin_name(&bench->spec, pin, name));
	return moment;
}

static void record(struct watched_bus *bus)
{
	assert_true(bus->moment_count < MAX_MOMENTS);
	bus->moments[bus->moment_count++] = observe(bus->bench);
}

static bool unanswered(struct error *error)
{
	return error_set(error, ERROR_UNSUPPORTED, "no acknowledge");
}

/* Sends the burst again for each of its bytes, to see what the chip shows after that byte. */
static bool i2c_write(struct transport *transport, uint8_t address, uint8_t first,
		      const uint8_t *values, size_t count, struct error *error)
{
	struct watched_bus *bus = watched(transport);
	uint8_t message[1 + LINK_MAX_BURST] = { first };

	bus->bytes += 2 + count;
	for (size_t i = 0; i < count; i++) {
		message[1 + i] = values[i];
		if (!board_i2c_write(bus->bench->board, DEVICE, address, message, 2 + i))
			return unanswered(error);
		record(bus);
	}
	return true;
}

static bool i2c_read(struct transport *transport, uint8_t address, uint8_t first, uint8_t *values,
		     size_t count, struct error *error)
{
	struct watched_bus *bus = watched(transport);

	bus->bytes += 3 + count;
	return (board_i2c_write(bus->bench->board, DEVICE, address, &first, 1) &&
		board_i2c_read(bus->bench->board, DEVICE, address, values, count)) ||
	       unanswered(error);
}

static bool spi_prepare(struct transport *transport, uint32_t speed, enum own_select select,
			struct error *error)
{
	(void)transport, (void)speed, (void)select, (void)error;
	return true;
}

static bool spi_exchange(struct transport *transport, const struct spi_frames *frames,
			 struct error *error)
{
	struct watched_bus *bus = watched(transport);
	uint8_t unwanted[SPI_MAX_FRAME_SIZE];

	(void)error;
	bus->bytes += frames->size * frames->count;
	for (size_t at = 0; at < frames->size * frames->count; at += frames->size) {
		board_spi_select(bus->bench->board, DEVICE, true);
		board_spi_clock(bus->bench->board, DEVICE, frames->out + at,
				frames->in ? frames->in + at : unwanted, frames->size);
		board_spi_select(bus->bench->board, DEVICE, false);
		record(bus);
	}
	return true;
}

static const struct transport_ops watched_ops = {
	.write = i2c_write,
	.read = i2c_read,
	.prepare = spi_prepare,
	.exchange = spi_exchange,
};

int bench_setup(void **state)
{
	*state = xcalloc(1, sizeof(struct bench));
	return 0;
}

int bench_teardown(void **state)
{
	struct bench *bench = *state;

	chip_free(bench->chip);
	if (bench->link)
		bus_disconnect(bench->bus, bench->link);
	bus_free(bench->bus);
	transport_free(bench->transport);
	board_free(bench->board);
	free(bench);
	return 0;
}

void bench_connect(struct bench *bench, const char *fitted)
{
	const struct chip_type *type = bench->spec.type;
	struct bus_place *place = &bench->spec.place;
	const struct model_wiring wiring = {
		.name = "chip",
		.type = fitted ? fitted : type->name,
		.device = DEVICE,
		.address = type->first_address,
		.irq = bench->spec.irq.name[0] ? bench->spec.irq.name : NULL,
		.miso = place->readback,
		.ports = bench->spec.ports,
	};

	place->address = type->first_address;
	place->chain_length = 1;
	place->speed = 1000000;
	bench->board = board_new();
	bench->model = board_add(bench->board, &wiring);
	if (wiring.irq && type->traits & TRAIT_IRQ_ACTIVE_LOW)
		board_line_pull(bench->board, wiring.irq, LEVEL_HIGH);
	bench->transport = transport_new(sizeof(struct watched_bus), &watched_ops, DEVICE);
	watched(bench->transport)->bench = bench;
	bench->bus = bus_new(type->bus, bench->transport, NULL);
	bench->link = bus_connect(bench->bus, place, type->traits & TRAIT_ENDS_CHAIN);
	bench_restart(bench);
}

void bench_restart(struct bench *bench)
{
	chip_free(bench->chip);
	bench->chip = chip_new(&bench->spec, bench->link);
}

void bench_draw(struct bench *bench, const char *leds, unsigned step, const char *lit)
{
	struct pinset pins = { 0 };

	put_pins(&bench->spec, &pins, leds);
	pinset_foreach(pin, &pins) {
		bench->image.steps[pin] = (uint8_t)step;
		pinset_put(&bench->image.lit, pin, false);
	}
	put_pins(&bench->spec, &bench->image.lit, lit);
}

static void begin(struct bench *bench)
{
	watched(bench->transport)->bytes = 0;
	watched(bench->transport)->moment_count = 0;
}

static size_t end(struct bench *bench)
{
	bus_flush(bench->bus);

	char *violation = board_take_violation(bench->board);

	if (violation)
		fail_msg("%s", violation);
	free(violation);
	return watched(bench->transport)->bytes;
}

static unsigned higher(unsigned a, unsigned b)
{
	return a > b ? a : b;
}

static void assert_between(struct bench *bench, const struct moment *before,
			   const struct moment *now, const struct moment *after)
{
	bool own_currents = bench->spec.type->traits & TRAIT_LED_CURRENTS;
	char name[PIN_NAME_SIZE];

	assert_true(now->top_step <= higher(before->top_step, after->top_step));
	for (unsigned pin = 0; pin < CHIP_MAX_PINS; pin++) {
		unsigned brightest = higher(before->steps[pin], after->steps[pin]);
		const char *fault = NULL;

		if (now->steps[pin] > brightest && (own_currents || !brightest))
			fault = "flashed";
		if (!now->steps[pin] && before->steps[pin] && after->steps[pin])
			fault = "flickered";
		if (now->outputs[pin] != before->outputs[pin] &&
		    now->outputs[pin] != after->outputs[pin])
			fault = "glitched";
		if (fault)
			fail_msg("%s %s", pin_name(&bench->spec, pin, name), fault);
	}
}

static size_t watch(struct bench *bench, void (*act)(struct chip *, const struct chip_image *))
{
	const struct watched_bus *bus = watched(bench->transport);
	struct moment before = observe(bench);

	begin(bench);
	act(bench->chip, &bench->image);

	size_t bytes = end(bench);
	struct moment after = observe(bench);

	for (size_t i = 0; i < bus->moment_count; i++)
		assert_between(bench, &before, &bus->moments[i], &after);
	return bytes;
}

size_t bench_write(struct bench *bench)
{
	return watch(bench, chip_write);
}

size_t bench_verify(struct bench *bench)
{
	return watch(bench, chip_verify);
}

size_t bench_assert_keys(struct bench *bench, const char *held, const char *tapped)
{
	struct chip_keys expected = { 0 };
	struct chip_keys keys;

	put_pins(&bench->spec, &expected.held, held);
	put_pins(&bench->spec, &expected.tapped, tapped);
	begin(bench);
	assert_true(chip_read_keys(bench->chip, &keys));
	assert_memory_equal(&keys, &expected, sizeof(keys));
	return end(bench);
}

void bench_assert_lit(struct bench *bench, const char *leds, unsigned step)
{
	struct moment now = observe(bench);
	struct pinset expected = { 0 };
	char name[PIN_NAME_SIZE];

	put_pins(&bench->spec, &expected, leds);
	for (unsigned pin = 0; pin < CHIP_MAX_PINS; pin++) {
		if (pinset_has(&expected, pin) != (now.steps[pin] > 0) ||
		    (step && now.steps[pin] && now.steps[pin] != step))
			fail_msg("%s is at step %u", pin_name(&bench->spec, pin, name),
				 now.steps[pin]);
	}
}

struct model_led bench_led(const struct bench *bench, const char *pin)
{
	struct model_led leds[MODEL_MAX_LEDS];

	for (size_t i = model_leds(bench->model, leds); i-- > 0;) {
		if (strcmp(leds[i].pin, pin) == 0)
			return leds[i];
	}
	return (struct model_led){ 0 };
}

void bench_wait(struct bench *bench, usec_t duration)
{
	bench->now += duration;
	board_advance(bench->board, bench->now);
}

void bench_power_cycle(struct bench *bench)
{
	model_set_power(bench->model, false);
	model_set_power(bench->model, true);
}
