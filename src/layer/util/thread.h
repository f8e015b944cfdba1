/* The layer's own threads. */
#ifndef LAYER_UTIL_THREAD_H
#define LAYER_UTIL_THREAD_H

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>

/* With signals blocked, as the program does not expect its handlers to run there. */
static inline bool thread_start(pthread_t *thread, void *(*run)(void *), void *argument)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const bool started = pthread_create(thread, NULL, run, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

#endif
