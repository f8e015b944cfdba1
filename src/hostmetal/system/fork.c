#include "system/fork.h"

enum {
    GUARD_CAPACITY = 32
};

static struct {
    pthread_mutex_t *lock;
    void (*reset)(void);
} guards[GUARD_CAPACITY];
static size_t guard_count;

static void lock_all(void)
{
    for (size_t i = 0; i < guard_count; i++)
        pthread_mutex_lock(guards[i].lock);
}

static void unlock_all(void)
{
    for (size_t i = 0; i < guard_count; i++)
        pthread_mutex_unlock(guards[i].lock);
}

static void reset_all(void)
{
    for (size_t i = 0; i < guard_count; i++) {
        if (guards[i].reset)
            guards[i].reset();
    }
    unlock_all();
}

void hold_across_fork(pthread_mutex_t *lock, void (*reset)(void))
{
    if (guard_count == 0)
        pthread_atfork(lock_all, unlock_all, reset_all);
    guards[guard_count].lock = lock;
    guards[guard_count++].reset = reset;
}
