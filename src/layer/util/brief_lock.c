#include "util/brief_lock.h"

#include <time.h>

enum {
    LOOKS_BEFORE_NAPPING = 4096,
    NAP_NS = 20000
};

/* A nap, unlike a yield, lets a holder of lower priority run. */
void brief_lock_await(struct brief_lock *lock)
{
    for (unsigned looks = 0; atomic_load_explicit(&lock->is_held, memory_order_relaxed); looks++) {
        if (looks >= LOOKS_BEFORE_NAPPING)
            nanosleep(&(struct timespec){.tv_nsec = NAP_NS}, NULL);
    }
}
