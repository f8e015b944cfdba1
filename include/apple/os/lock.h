/* A lock of four bytes, which starts unlocked when zeroed. */
#ifndef HOSTMETAL_APPLE_OS_LOCK_H
#define HOSTMETAL_APPLE_OS_LOCK_H

#include <hostmetal_base.h>

typedef struct os_unfair_lock_s {
    uint32_t hostmetal_owner;
} os_unfair_lock, *os_unfair_lock_t;

#ifdef __cplusplus
#define OS_UNFAIR_LOCK_INIT (os_unfair_lock{})
#else
#define OS_UNFAIR_LOCK_INIT ((os_unfair_lock){0})
#endif

HOSTMETAL_EXTERN void os_unfair_lock_lock(os_unfair_lock_t lock);
HOSTMETAL_EXTERN bool os_unfair_lock_trylock(os_unfair_lock_t lock);
HOSTMETAL_EXTERN void os_unfair_lock_unlock(os_unfair_lock_t lock);
HOSTMETAL_EXTERN void os_unfair_lock_assert_owner(const os_unfair_lock *lock);
HOSTMETAL_EXTERN void os_unfair_lock_assert_not_owner(const os_unfair_lock *lock);

#endif
