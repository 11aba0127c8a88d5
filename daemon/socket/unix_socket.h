/* The daemon's listening Unix socket and its file. */
#pragma once

#include "lib/base/error.h"

struct unix_socket;

/* Replaces a stale socket file; NULL if a daemon is live on it. */
struct unix_socket *unix_socket_open(const char *path, struct error *error);

/* Takes over a socket that the service manager has made, and whose file it goes on owning. */
struct unix_socket *unix_socket_adopt(int fd);
bool unix_socket_is_adopted(const struct unix_socket *listener);

/* Removes the file too, if it made that. */
void unix_socket_close(struct unix_socket *listener);

int unix_socket_fd(const struct unix_socket *listener);
const char *unix_socket_path(const struct unix_socket *listener);
