/* A flag that one thread waits for and another opens. It starts closed when zeroed. */
#ifndef HOSTMETAL_SYSTEM_LATCH_H
#define HOSTMETAL_SYSTEM_LATCH_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <time.h>

struct latch {
    atomic_uint state;
};

enum {
    WAKEUP_CAPACITY = 8
};

/* Sleepers to wake once a lock is dropped, so that they do not wake only to block on it. */
struct wakeups {
    size_t count;
    struct latch *latches[WAKEUP_CAPACITY];
};

void latch_close(struct latch *latch);
/* The waiter may free the latch at once. Follow with wakeups_flush(). */
void latch_open(struct latch *latch, struct wakeups *wakeups);
void wakeups_flush(struct wakeups *wakeups);
/* False once `deadline`, on the monotonic clock, has passed. NULL means no deadline. */
bool latch_wait(struct latch *latch, const struct timespec *deadline);
/* Stays awake for a moment in case the latch opens soon, which saves a sleep and a wake-up. */
void latch_linger(const struct latch *latch);

#endif
