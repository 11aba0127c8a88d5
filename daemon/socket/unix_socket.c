#include "daemon/socket/unix_socket.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "lib/base/memory.h"

#define SOCKET_MODE 0660
#define FOLDER_MODE 0755

struct unix_socket {
	struct sockaddr_un address;
	int fd;
	bool adopted;
};

static int new_socket(void)
{
	return socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
}

/* These return 0 or an errno. */
static int try_bind(const struct unix_socket *listener)
{
	const struct sockaddr_un *address = &listener->address;

	/* The file gets the socket's mode less the umask, so it is never open to all. */
	fchmod(listener->fd, SOCKET_MODE);
	if (bind(listener->fd, (const struct sockaddr *)address, sizeof(*address)) < 0)
		return errno;
	return chmod(address->sun_path, SOCKET_MODE) < 0 ? errno : 0;
}

static int make_folder(const struct unix_socket *listener)
{
	struct sockaddr_un copy = listener->address;

	return mkdir(dirname(copy.sun_path), FOLDER_MODE) < 0 ? errno : 0;
}

static int remove_if_stale(const struct unix_socket *listener)
{
	const struct sockaddr_un *address = &listener->address;
	struct stat file;

	if (lstat(address->sun_path, &file) == 0 && !S_ISSOCK(file.st_mode))
		return ENOTSOCK;

	int probe = new_socket();

	if (probe < 0)
		return errno;

	int answer =
		connect(probe, (const struct sockaddr *)address, sizeof(*address)) < 0 ? errno : 0;

	close(probe);
	if (answer == 0 || answer == EAGAIN)
		return EADDRINUSE;
	if (answer != ECONNREFUSED)
		return answer;
	return unlink(address->sun_path) < 0 ? errno : 0;
}

static int claim(struct unix_socket *listener)
{
	listener->fd = new_socket();
	if (listener->fd < 0)
		return errno;

	int failure = try_bind(listener);

	if (failure == ENOENT || failure == EADDRINUSE) {
		failure = failure == ENOENT ? make_folder(listener) : remove_if_stale(listener);
		if (!failure)
			failure = try_bind(listener);
	}
	if (!failure && listen(listener->fd, SOMAXCONN) < 0)
		failure = errno;
	if (failure)
		close(listener->fd);
	return failure;
}

static const char *explain(int failure)
{
	if (failure == EADDRINUSE)
		return "another segmentd is running there";
	return failure == ENOTSOCK ? "a file that is no socket is in the way" : strerror(failure);
}

struct unix_socket *unix_socket_open(const char *path, struct error *error)
{
	struct unix_socket listener = { .address.sun_family = AF_UNIX };
	size_t length = strlen(path);
	int failure = length ? ENAMETOOLONG : ENOENT;

	if (length > 0 && length < sizeof(listener.address.sun_path)) {
		memcpy(listener.address.sun_path, path, length);
		failure = claim(&listener);
	}
	if (!failure)
		return xmemdup(&listener, sizeof(listener));
	error_set(error, ERROR_BAD_CONFIG, "cannot listen on %s: %s; --socket chooses another path",
		  path, explain(failure));
	return NULL;
}

struct unix_socket *unix_socket_adopt(int fd)
{
	struct unix_socket listener = { .fd = fd, .adopted = true };
	socklen_t size = sizeof(listener.address) - 1;

	getsockname(fd, (struct sockaddr *)&listener.address, &size);
	return xmemdup(&listener, sizeof(listener));
}

bool unix_socket_is_adopted(const struct unix_socket *listener)
{
	return listener->adopted;
}

void unix_socket_close(struct unix_socket *listener)
{
	if (!listener)
		return;
	if (!listener->adopted)
		unlink(listener->address.sun_path);
	close(listener->fd);
	free(listener);
}

int unix_socket_fd(const struct unix_socket *listener)
{
	return listener->fd;
}

const char *unix_socket_path(const struct unix_socket *listener)
{
	return listener->address.sun_path;
}
