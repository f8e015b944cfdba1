#include "system/clock.h"

#include <errno.h>

#define SECOND UINT64_C(1000000000)

uint64_t clock_read(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec;
}

uint64_t clock_now(void)
{
    return clock_read(CLOCK_MONOTONIC);
}

uint64_t clock_after_seconds(double seconds)
{
    if (seconds > 1e9)
        return NEVER;
    return clock_now() + (seconds > 0 ? (uint64_t)(seconds * 1e9) : 0);
}

static struct timespec clock_timespec(uint64_t moment)
{
    return (struct timespec){(time_t)(moment / SECOND), (long)(moment % SECOND)};
}

void clock_sleep_until(uint64_t deadline)
{
    const struct timespec moment = clock_timespec(deadline);
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &moment, NULL) == EINTR)
        continue;
}

bool wait_until(pthread_cond_t *condition, pthread_mutex_t *lock, uint64_t deadline)
{
    if (deadline == NEVER)
        return pthread_cond_wait(condition, lock) == 0;
    const struct timespec moment = clock_timespec(deadline);
    return pthread_cond_clockwait(condition, lock, CLOCK_MONOTONIC, &moment) != ETIMEDOUT;
}
