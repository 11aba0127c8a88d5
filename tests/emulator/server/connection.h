/* The server's end of the wire. Each connection has a thread, so a blocked bus stops no other. */
#pragma once

#include "tests/emulator/server/world.h"

/* Listens in the world's directory from now on. False, with errno, if it cannot. */
bool connection_listen(struct world *world);
