/* Keeps process-wide state usable in the child of a fork. */
#ifndef HOSTMETAL_SYSTEM_FORK_H
#define HOSTMETAL_SYSTEM_FORK_H

#include <pthread.h>

/* Call while the library loads, outer locks first. `reset`, which may be NULL, runs in the child
 * with the lock held. */
void hold_across_fork(pthread_mutex_t *lock, void (*reset)(void));

#endif
