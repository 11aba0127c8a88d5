/* The connections behind the program's descriptors. */
#include "tests/emulator/preload/preload.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

#define MAX_DESCRIPTORS 4096

static struct channel {
	atomic_bool open;
	atomic_bool busy;
	int connection;
	int spi_mode;
} channels[MAX_DESCRIPTORS];

const char *board_directory(void)
{
	const char *directory = getenv(WIRE_DIRECTORY_VARIABLE);

	return directory ? directory : "/nonexistent";
}

bool channel_is_open(int fd)
{
	return fd >= 0 && fd < MAX_DESCRIPTORS && channels[fd].open;
}

bool channel_is_node(int fd)
{
	return channel_is_open(fd) && channels[fd].connection == fd;
}

static void enter(int fd, int connection)
{
	if (fd >= MAX_DESCRIPTORS)
		abort(); /* the program leaks descriptors */
	channels[fd].connection = connection;
	channels[fd].spi_mode = -1;
	channels[fd].open = true;
}

int *channel_spi_mode(int fd)
{
	return &channels[fd].spi_mode;
}

static void consume(struct msghdr *message, size_t size)
{
	while (message->msg_iovlen && size >= message->msg_iov->iov_len) {
		size -= message->msg_iov->iov_len;
		message->msg_iov++;
		message->msg_iovlen--;
	}
	if (message->msg_iovlen) {
		message->msg_iov->iov_base = (char *)message->msg_iov->iov_base + size;
		message->msg_iov->iov_len -= size;
	}
}

/* Sends or receives all of it. Like a transfer in the kernel, it ignores signals and O_NONBLOCK. */
static bool move(int connection, bool sending, struct wire_header *call, void *payload, int *fds)
{
	struct iovec parts[] = { { call, sizeof(*call) }, { payload, call->size } };
	struct msghdr message = { .msg_iov = parts, .msg_iovlen = 2 };
	struct pollfd ready = { .fd = connection, .events = sending ? POLLOUT : POLLIN };
	_Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int[WIRE_FD_COUNT]))];

	while (message.msg_iovlen) {
		long moved;

		message.msg_control = sending ? NULL : control;
		message.msg_controllen = sending ? 0 : sizeof(control);
		moved = sending ? syscall(SYS_sendmsg, connection, &message, MSG_NOSIGNAL)
				: syscall(SYS_recvmsg, connection, &message, MSG_CMSG_CLOEXEC);
		if (moved > 0) {
			if (message.msg_controllen)
				memcpy(fds, CMSG_DATA((struct cmsghdr *)control),
				       sizeof(int[WIRE_FD_COUNT]));
			consume(&message, moved);
		} else if (moved < 0 && (errno == EAGAIN || errno == EINTR)) {
			syscall(SYS_ppoll, &ready, 1, NULL, NULL, 0);
		} else {
			return false;
		}
	}
	return true;
}

int channel_call(int fd, struct wire_header *call, void *payload)
{
	struct channel *channel = &channels[fd];
	int fds[WIRE_FD_COUNT] = { -1, -1 };
	int old_errno = errno;

	while (atomic_exchange(&channel->busy, true))
		sched_yield();
	if (!move(channel->connection, true, call, payload, fds) ||
	    !move(channel->connection, false, call, payload, fds))
		call->result = -ENODEV;
	channel->busy = false;

	if (payload && fds[WIRE_FD_EVENTS] >= 0) {
		enter(fds[WIRE_FD_EVENTS], fds[WIRE_FD_CONNECTION]);
		memcpy((char *)payload + call->fd_offset, &fds[WIRE_FD_EVENTS], sizeof(int));
	}
	errno = call->result < 0 ? -call->result : old_errno;
	return call->result < 0 ? -1 : call->result;
}

int channel_open(const char *path, int flags)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	char name[64];
	struct wire_header call = { .operation = WIRE_OPEN, .size = sizeof(name) };
	int type = SOCK_STREAM | (flags & O_CLOEXEC ? SOCK_CLOEXEC : 0);
	int fd = syscall(SYS_socket, AF_UNIX, type, 0);
	int error;

	if (fd < 0)
		return -1;
	snprintf(address.sun_path, sizeof(address.sun_path), "%s/" WIRE_SOCKET_NAME,
		 board_directory());
	snprintf(name, sizeof(name), "%s", path);
	enter(fd, fd);
	if (syscall(SYS_connect, fd, &address, sizeof(address)) == 0 &&
	    channel_call(fd, &call, name) == 0)
		return fd;
	error = errno;
	channels[fd].open = false;
	syscall(SYS_close, fd);
	errno = error;
	return -1;
}

/* Waits for the server, so that GPIO lines are free when close returns. The caller closes `fd`. */
void channel_close(int fd)
{
	channel_call(fd, &(struct wire_header){ .operation = WIRE_CLOSE }, NULL);
	if (!channel_is_node(fd))
		syscall(SYS_close, channels[fd].connection);
	channels[fd].open = false;
}
