/* Reaching the daemon: at a Unix socket's path, or at tcp://HOST[:PORT]. */
#pragma once

/* How long connecting, sending and receiving may each take. */
#define PATIENCE_SECONDS 30

/* A connected socket, which the caller closes; or -1, having said why. */
int dial(const char *address);
