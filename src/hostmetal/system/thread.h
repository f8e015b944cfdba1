/* Starting hostmetal's own threads. */
#ifndef HOSTMETAL_SYSTEM_THREAD_H
#define HOSTMETAL_SYSTEM_THREAD_H

#include <pthread.h>
#include <stdbool.h>

/* The thread takes none of the program's signals. Sets errno on failure. */
bool thread_start(pthread_t *thread, const char *name, void *(*run)(void *), void *argument);

#endif
