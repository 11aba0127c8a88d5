/* Reaching the daemon: at a Unix socket's path, or at tcp://HOST[:PORT]. */
#pragma once

#include <stdbool.h>

/* How long connecting, sending and receiving may each take. */
#define PATIENCE_SECONDS 30

/* Whether the address has the right form. If not, it has said so. */
bool dial_check(const char *address);

/* For a checked address: a connected socket, which the caller closes; or -1, having said why. */
int dial(const char *address);
