/* The server's end of the wire. Each connection has a thread, so a blocked bus stops no other. */
#pragma once

#include "tests/emulator/server/bench.h"

/* Listens in the bench's directory from now on. False, with errno, if it cannot. */
bool connection_listen(struct bench *bench);
