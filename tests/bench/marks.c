/*
 * Times a hand-over between threads from outside. The file that $HAND_OVER_MARKS names gets when
 * the main thread first rang an eventfd, and when another thread then woke. Zero them for the next.
 */
#include "tests/emulator/preload/preload.h"

#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

static struct marks {
	_Atomic int64_t rang, woke;
} * marks;
static _Thread_local bool is_main_thread;

__attribute__((constructor)) static void map_marks(void)
{
	const char *path = getenv("HAND_OVER_MARKS");
	int fd = path ? open(path, O_RDWR | O_CLOEXEC) : -1;

	marks = mmap(NULL, sizeof(*marks), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (marks == MAP_FAILED)
		abort();
	close(fd);
	is_main_thread = true;
}

static void mark_once(_Atomic int64_t *mark)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	if (*mark == 0)
		*mark = now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

REPLACE(int, eventfd_write, int fd, eventfd_t value)
{
	if (is_main_thread)
		mark_once(&marks->rang);
	return NEXT(eventfd_write)(fd, value);
}

REPLACE(int, epoll_wait, int fd, struct epoll_event *events, int count, int timeout)
{
	int ready = NEXT(epoll_wait)(fd, events, count, timeout);

	if (!is_main_thread && marks->rang != 0)
		mark_once(&marks->woke);
	return ready;
}
