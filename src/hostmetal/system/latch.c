#include "system/latch.h"

#include <errno.h>
#include <linux/futex.h>
#include <sched.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "system/clock.h"

enum {
    CLOSED,
    SLEPT_ON,
    OPEN
};

/* A round trip through a driver's queue fits in the first. The second is what lingering may cost a
 * wait, on average, when the processor goes to other work. */
enum {
    LINGER_NS = 50000,
    TOLERATED_LOSS_NS = 2000
};

void latch_close(struct latch *latch)
{
    atomic_store(&latch->state, CLOSED);
}

void latch_open(struct latch *latch, struct wakeups *wakeups)
{
    if (atomic_exchange(&latch->state, OPEN) != SLEPT_ON)
        return;
    if (wakeups->count == WAKEUP_CAPACITY)
        wakeups_flush(wakeups);
    wakeups->latches[wakeups->count++] = latch;
}

void wakeups_flush(struct wakeups *wakeups)
{
    /* The latch may be gone by now. That is at worst a spurious wake-up, which futexes allow. */
    for (size_t i = 0; i < wakeups->count; i++)
        syscall(SYS_futex, wakeups->latches[i], FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
    wakeups->count = 0;
}

bool latch_wait(struct latch *latch, const struct timespec *deadline)
{
    unsigned closed = CLOSED;
    atomic_compare_exchange_strong(&latch->state, &closed, SLEPT_ON);
    while (atomic_load(&latch->state) != OPEN) {
        if (syscall(SYS_futex, latch, FUTEX_WAIT_BITSET_PRIVATE, SLEPT_ON, deadline, NULL,
                    FUTEX_BITSET_MATCH_ANY) != 0 &&
            errno == ETIMEDOUT)
            return false;
    }
    return true;
}

void latch_linger(const struct latch *latch)
{
    static _Thread_local int64_t waits_to_skip;
    if (waits_to_skip > 0) {
        waits_to_skip--;
        return;
    }
    /* Yielding, unlike spinning, lets the thread that will open the latch have this processor. */
    const int64_t end = (int64_t)clock_now() + LINGER_NS;
    int64_t overrun = -1;
    while (overrun < 0 && atomic_load(&latch->state) != OPEN) {
        sched_yield();
        overrun = (int64_t)clock_now() - end;
    }
    waits_to_skip = overrun / TOLERATED_LOSS_NS;
}
