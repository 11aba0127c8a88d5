#include "cli/dial.h"

#include <errno.h>
#include <netdb.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

#include "cli/failure.h"
#include "lib/base/memory.h"

#define TCP_SCHEME "tcp://"
#define DEFAULT_PORT "7695"
#define MAX_PORT 65535

static void explain(const char *address, int error)
{
	switch (error) {
	case ENOENT:
		complain("there is no socket at %s: is segmentd running? If it listens elsewhere, "
			 "give --socket or set SEGMENTD_SOCKET",
			 address);
		break;
	case ECONNREFUSED:
		complain("nothing listens on %s: is segmentd running?", address);
		break;
	case EACCES:
		complain("no permission to use %s: join its group (for the service: sudo adduser "
			 "$USER segmentd) and log in again, or use sudo",
			 address);
		break;
	case EAGAIN:
	case EINPROGRESS:
		complain("%s did not answer within %d s", address, PATIENCE_SECONDS);
		break;
	default:
		complain("cannot connect to %s: %s", address, strerror(error));
	}
}

/* A socket, or a negative errno. */
static int connect_to(const struct sockaddr *address, socklen_t size)
{
	struct timeval patience = { .tv_sec = PATIENCE_SECONDS };
	int fd = socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
	int error;

	if (fd < 0)
		return -errno;
	if (setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof(patience)) == 0 &&
	    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience)) == 0 &&
	    connect(fd, address, size) == 0)
		return fd;
	error = errno;
	close(fd);
	return -error;
}

static int explained(const char *address, int result)
{
	if (result >= 0)
		return result;
	explain(address, -result);
	return -1;
}

static int dial_path(const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	if (strlen(path) >= sizeof(address.sun_path))
		return explained(path, -ENAMETOOLONG);
	memcpy(address.sun_path, path, strlen(path) + 1);
	return explained(path, connect_to((struct sockaddr *)&address, sizeof(address)));
}

/* getaddrinfo() would take a port that is too large modulo 65536. */
static bool is_port(const char *text)
{
	long port = strtol(text, NULL, 10);

	return !text[strspn(text, "0123456789")] && port > 0 && port <= MAX_PORT;
}

/* Cuts HOST[:PORT] in two, in place. Returns the host, or NULL if the form is wrong. */
static char *split(char *text, const char **port)
{
	bool bracketed = text[0] == '[';
	char *host = text + bracketed;
	char *end = host + strcspn(host, bracketed ? "]" : ":");

	if (end == host || (bracketed && !*end))
		return NULL;

	const char *rest = end + bracketed;

	if (*rest && (*rest != ':' || !is_port(rest + 1)))
		return NULL;
	*port = *rest ? rest + 1 : DEFAULT_PORT;
	*end = '\0';
	return host;
}

static int dial_host(const char *address, const char *host, const char *port)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };
	struct addrinfo *found;
	int failure = getaddrinfo(host, port, &hints, &found);
	int result = -EHOSTUNREACH;

	if (failure) {
		complain("cannot find the host %s: %s", host, gai_strerror(failure));
		return -1;
	}
	for (const struct addrinfo *each = found; each && result < 0; each = each->ai_next)
		result = connect_to(each->ai_addr, each->ai_addrlen);
	freeaddrinfo(found);
	return explained(address, result);
}

static bool is_tcp(const char *address)
{
	return strncmp(address, TCP_SCHEME, strlen(TCP_SCHEME)) == 0;
}

bool dial_check(const char *address)
{
	if (!is_tcp(address))
		return true;

	char *copy = xstrdup(address + strlen(TCP_SCHEME));
	const char *port;
	bool sound = split(copy, &port) != NULL;

	if (!sound)
		complain("%s: expected tcp://HOST or tcp://HOST:PORT, with IPv6 in brackets",
			 address);
	free(copy);
	return sound;
}

int dial(const char *address)
{
	if (!is_tcp(address))
		return dial_path(address);

	char *copy = xstrdup(address + strlen(TCP_SCHEME));
	const char *port = NULL;
	const char *host = split(copy, &port);
	int fd = dial_host(address, host, port);

	free(copy);
	return fd;
}
