#include "daemon/mqtt/linger.h"

#include <sys/socket.h>
#include <unistd.h>

#define PATIENCE_SECONDS 5

static void on_input(evutil_socket_t fd, short what, void *base)
{
	char unwanted[4096];

	if (what & EV_READ && recv(fd, unwanted, sizeof(unwanted), MSG_DONTWAIT) > 0)
		linger(base, fd);
	else
		close(fd);
}

void linger(struct event_base *base, int fd)
{
	const struct timeval patience = { .tv_sec = PATIENCE_SECONDS };

	if (fd >= 0 && event_base_once(base, fd, EV_READ, on_input, base, &patience) < 0)
		close(fd);
}
