#include "daemon/hardware/simulation.h"

#include "daemon/hardware/host_gpio.h"
#include "lib/chip/pin.h"
#include "lib/chip/type.h"

void simulation_add_chip(struct simulator *simulator, const struct chip_spec *spec)
{
	char cs[SIMULATED_LINE_SIZE];
	char irq[SIMULATED_LINE_SIZE];
	struct model_wiring wiring = {
		.name = spec->name,
		.type = spec->type->name,
		.device = spec->place.device,
		.address = spec->place.address,
		.chain = spec->place.chain,
		.cs = simulator_line_name(&spec->place.cs, cs),
		.irq = simulator_line_name(&spec->irq, irq),
		.miso = spec->place.readback,
		.ports = spec->ports,
	};

	if (spec->type->bus != BUS_GPIO) {
		board_add(simulator_lock(simulator), &wiring);
		simulator_unlock(simulator);
	}
	pinset_foreach(pin, &spec->inputs)
		simulation_set_key(simulator, spec, pin, false);
}

/* An open switch leaves the pin to its pull. Without one, a resistor outside takes its place. */
static enum level switch_level(const struct chip_spec *spec, unsigned pin, bool pressed)
{
	bool active_low = pinset_has(&spec->active_low, pin);
	bool pulled = pinset_has(&spec->pulled, pin) &&
		      (active_low || pin_abilities(spec, pin) & PIN_PULLS_DOWN);

	if (!pressed && pulled)
		return LEVEL_FLOATING;
	return pressed == active_low ? LEVEL_LOW : LEVEL_HIGH;
}

void simulation_set_key(struct simulator *simulator, const struct chip_spec *spec, unsigned pin,
			bool pressed)
{
	struct board *board = simulator_lock(simulator);
	char name[SIMULATED_LINE_SIZE];

	if (spec->type->bus == BUS_GPIO) {
		struct host_line line = host_gpio_line(spec, pin);

		board_line_force(board, simulator_line_name(&line, name),
				 switch_level(spec, pin, pressed));
	} else if (pin_abilities(spec, pin) & PIN_SCANNED_KEY) {
		model_close_key(board_find(board, spec->name), pin_name(spec, pin, name), pressed);
	} else {
		model_force_pin(board_find(board, spec->name), pin_name(spec, pin, name),
				switch_level(spec, pin, pressed));
	}
	simulator_unlock(simulator);
}

void simulation_cause_fault(struct simulator *simulator, const struct chip_spec *spec,
			    enum simulated_fault fault)
{
	struct model *model = board_find(simulator_lock(simulator), spec->name);

	if (model && fault != FAULT_ONLINE)
		model_set_power(model, false);
	if (model && fault != FAULT_OFFLINE)
		model_set_power(model, true);
	simulator_unlock(simulator);
}
