/* Threads that leave signals to the event loop, where they cannot interrupt a transfer. */
#pragma once

#include <pthread.h>

/* `own_signal`, unless 0, is the one signal that the thread does take. Returns 0 or an errno. */
int thread_start(pthread_t *thread, void *(*run)(void *data), void *data, int own_signal);
