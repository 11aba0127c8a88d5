/* The config's circuit on the simulated board, and a finger for its keys and its power switch. */
#pragma once

#include "daemon/hardware/hardware.h"
#include "lib/bus/simulator.h"

/* Fits the chip's model, with no key pressed. */
void simulation_add_chip(struct simulator *simulator, const struct chip_spec *spec);

void simulation_set_key(struct simulator *simulator, const struct chip_spec *spec, unsigned pin,
			bool pressed);

/* The host's own GPIO has no power to lose, and is left as it is. */
void simulation_cause_fault(struct simulator *simulator, const struct chip_spec *spec,
			    enum simulated_fault fault);
