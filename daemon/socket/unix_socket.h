/* The daemon's listening Unix socket and its file. */
#pragma once

#include "lib/base/error.h"

struct unix_socket;

/* Replaces a stale socket file; NULL if a daemon is live on it. */
struct unix_socket *unix_socket_open(const char *path, struct error *error);

/* Removes the file too. */
void unix_socket_close(struct unix_socket *listener);

int unix_socket_fd(const struct unix_socket *listener);
