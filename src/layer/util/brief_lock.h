/*
 * A lock for a few instructions at a time, at half a mutex's price: giving it back is a plain
 * store. So nobody wakes a waiter, which looks again after a nap. All zeroes is an open one.
 */
#ifndef LAYER_UTIL_BRIEF_LOCK_H
#define LAYER_UTIL_BRIEF_LOCK_H

#include <stdatomic.h>
#include <stdbool.h>

struct brief_lock {
    atomic_bool is_held;
};

void brief_lock_await(struct brief_lock *lock);

static inline bool brief_lock_try(struct brief_lock *lock)
{
    return !atomic_exchange_explicit(&lock->is_held, true, memory_order_acquire);
}

static inline void brief_lock(struct brief_lock *lock)
{
    while (!brief_lock_try(lock))
        brief_lock_await(lock);
}

static inline void brief_unlock(struct brief_lock *lock)
{
    atomic_store_explicit(&lock->is_held, false, memory_order_release);
}

#endif
