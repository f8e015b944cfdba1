/* os_unfair_lock, NSLock, NSRecursiveLock and NSCondition. */
#include <linux/futex.h>
#include <os/lock.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "foundation/date.h"
#include "runtime/framework.h"
#include "system/clock.h"

/* An unfair lock holds 0, or its owner's number and whether anyone may be asleep on it. */
#define HAS_SLEEPERS UINT32_C(0x80000000)

static uint32_t this_thread(void)
{
    static atomic_uint count;
    static _Thread_local uint32_t number;
    while (!number)
        number = ++count & ~HAS_SLEEPERS;
    return number;
}

static atomic_uint *word_of(const os_unfair_lock *lock)
{
    return (atomic_uint *)&lock->hostmetal_owner;
}

static bool is_owner(const os_unfair_lock *lock)
{
    return (atomic_load(word_of(lock)) & ~HAS_SLEEPERS) == this_thread();
}

bool os_unfair_lock_trylock(os_unfair_lock_t lock)
{
    return atomic_compare_exchange_strong(word_of(lock), &(unsigned){0}, this_thread());
}

void os_unfair_lock_lock(os_unfair_lock_t lock)
{
    if (os_unfair_lock_trylock(lock) ||
        !REQUIRE(THIS_FUNCTION, !is_owner(lock), "this thread holds the lock already"))
        return;
    for (unsigned seen = 0;
         !atomic_compare_exchange_strong(word_of(lock), &seen, this_thread() | HAS_SLEEPERS);
         seen = 0) {
        if (atomic_compare_exchange_strong(word_of(lock), &seen, seen | HAS_SLEEPERS))
            syscall(SYS_futex, lock, FUTEX_WAIT_PRIVATE, seen | HAS_SLEEPERS, NULL);
    }
}

static bool require_owner(struct call call, const os_unfair_lock *lock)
{
    return REQUIRE(call, is_owner(lock), "this thread does not hold the lock");
}

void os_unfair_lock_unlock(os_unfair_lock_t lock)
{
    if (require_owner(THIS_FUNCTION, lock) && atomic_exchange(word_of(lock), 0) & HAS_SLEEPERS)
        syscall(SYS_futex, lock, FUTEX_WAKE_PRIVATE, 1);
}

void os_unfair_lock_assert_owner(const os_unfair_lock *lock)
{
    require_owner(THIS_FUNCTION, lock);
}

void os_unfair_lock_assert_not_owner(const os_unfair_lock *lock)
{
    if (is_owner(lock))
        refuse(THIS_FUNCTION, "this thread holds the lock");
}

struct lock {
    struct object object;
    pthread_mutex_t mutex;
    pthread_cond_t condition;
};

static struct lock *prepare(struct lock *lock, int kind)
{
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, kind);
    pthread_mutex_init(&lock->mutex, &attributes);
    pthread_mutexattr_destroy(&attributes);
    pthread_cond_init(&lock->condition, NULL);
    return lock;
}

static struct lock *init(struct lock *self, SELECTOR)
{
    return prepare(self, PTHREAD_MUTEX_ERRORCHECK);
}

static struct lock *init_recursive(struct lock *self, SELECTOR)
{
    return prepare(self, PTHREAD_MUTEX_RECURSIVE);
}

static void lock(struct lock *self, SELECTOR)
{
    if (pthread_mutex_lock(&self->mutex) != 0)
        refuse(THIS_METHOD, "this thread holds the lock already");
}

static void unlock(struct lock *self, SELECTOR)
{
    if (pthread_mutex_unlock(&self->mutex) != 0)
        refuse(THIS_METHOD, "this thread does not hold the lock");
}

static BOOL try_lock(struct lock *self, SELECTOR)
{
    return (BOOL)(pthread_mutex_trylock(&self->mutex) == 0);
}

static void wait_for_signal(struct lock *self, SELECTOR)
{
    if (!wait_until(&self->condition, &self->mutex, NEVER))
        refuse(THIS_METHOD, "this thread does not hold the lock");
}

static BOOL wait_until_date(struct lock *self, SELECTOR, const struct date *date)
{
    return (BOOL)wait_until(&self->condition, &self->mutex, date_deadline(THIS_METHOD, date));
}

static void wake_one(struct lock *self, SELECTOR)
{
    pthread_cond_signal(&self->condition);
}

static void wake_all(struct lock *self, SELECTOR)
{
    pthread_cond_broadcast(&self->condition);
}

static void dealloc(struct lock *self, SELECTOR)
{
    pthread_cond_destroy(&self->condition);
    pthread_mutex_destroy(&self->mutex);
    free(self);
}

static struct class_spec locking_class = {
    .name = "HostLocking",
    .parent = &object_class,
    .size = sizeof(struct lock),
    .protocols = {"NSLocking"},
    .methods =
        (const struct method[]){
            METHOD("init", init),
            METHOD("lock", lock),
            METHOD("unlock", unlock),
            METHOD("tryLock", try_lock),
            METHOD("dealloc", dealloc),
            {0},
        },
};

PUBLIC_CLASS(NSLock);
static struct class_spec lock_class = {.name = "NSLock", .parent = &locking_class};

PUBLIC_CLASS(NSRecursiveLock);
static struct class_spec recursive_lock_class = {
    .name = "NSRecursiveLock",
    .parent = &locking_class,
    .methods = (const struct method[]){METHOD("init", init_recursive), {0}},
};

PUBLIC_CLASS(NSCondition);
static struct class_spec condition_class = {
    .name = "NSCondition",
    .parent = &locking_class,
    .methods =
        (const struct method[]){
            METHOD("wait", wait_for_signal),
            METHOD("waitUntilDate:", wait_until_date),
            METHOD("signal", wake_one),
            METHOD("broadcast", wake_all),
            {0},
        },
};

FRAMEWORK(locks, .level = LEVEL_FOUNDATION,
          .classes = CLASSES(&lock_class, &recursive_lock_class, &condition_class));
