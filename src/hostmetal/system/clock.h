/* The monotonic clock, in nanoseconds, and waiting by it. */
#ifndef HOSTMETAL_SYSTEM_CLOCK_H
#define HOSTMETAL_SYSTEM_CLOCK_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <time.h>

#define NEVER UINT64_MAX

uint64_t clock_read(clockid_t clock);
uint64_t clock_now(void);
/* A time from now; now itself if it is negative, and NEVER if it is too far off. */
uint64_t clock_after_seconds(double seconds);
void clock_sleep_until(uint64_t deadline);
/* As pthread_cond_wait(). False once the deadline has passed. */
bool wait_until(pthread_cond_t *condition, pthread_mutex_t *lock, uint64_t deadline);

#endif
