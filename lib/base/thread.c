#include "lib/base/thread.h"

#include <signal.h>

/* Enough for a name lookup or TLS. The default of 8 MiB would crowd a 32-bit address space. */
#define STACK_SIZE ((size_t)512 * 1024)

int thread_start(pthread_t *thread, void *(*run)(void *data), void *data, int own_signal)
{
	pthread_attr_t attributes;
	sigset_t blocked;
	sigset_t usual;

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	sigfillset(&blocked);
	if (own_signal)
		sigdelset(&blocked, own_signal);
	pthread_sigmask(SIG_SETMASK, &blocked, &usual);

	int failure = pthread_create(thread, &attributes, run, data);

	pthread_sigmask(SIG_SETMASK, &usual, NULL);
	pthread_attr_destroy(&attributes);
	return failure;
}
