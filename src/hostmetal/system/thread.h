/* Starting hostmetal's own threads. */
#ifndef HOSTMETAL_SYSTEM_THREAD_H
#define HOSTMETAL_SYSTEM_THREAD_H

#include <pthread.h>
#include <stdbool.h>

/* The thread takes none of the program's signals. Sets errno on failure. */
bool thread_start(pthread_t *thread, const char *name, void *(*run)(void *), void *argument);
/* The same, for a thread that nobody joins. */
bool thread_start_detached(const char *name, void *(*run)(void *), void *argument);
bool thread_is_main(void);
/* Those that this process may use. */
size_t processor_count(void);

#endif
