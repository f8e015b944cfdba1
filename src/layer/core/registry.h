/* The process's instances and devices, found from any of their dispatchable handles. */
#ifndef LAYER_CORE_REGISTRY_H
#define LAYER_CORE_REGISTRY_H

#include <pthread.h>

#include "util/map.h"

struct instance;
struct device;

enum {
    REGISTRY_SHORTCUTS = 64
};

extern struct registry {
    /* Every hook starts by finding its device. Most are here, one comparison away. */
    struct shortcut {
        _Atomic uint64_t key;
        struct device *_Atomic device;
    } shortcuts[REGISTRY_SHORTCUTS];
    pthread_mutex_t lock; /* For changes and for walks; lookups need none. */
    struct map instances;
    struct map devices;
} registry __attribute__((visibility("hidden")));

/* The loader puts the same table pointer at the start of a parent and all its children. */
static inline uint64_t dispatch_key(const void *dispatchable)
{
    return *(const uintptr_t *)dispatchable;
}

/* From a VkInstance or VkPhysicalDevice. */
static inline struct instance *instance_of(const void *dispatchable)
{
    return map_get(&registry.instances, dispatch_key(dispatchable));
}

static inline struct shortcut *shortcut_of(uint64_t key)
{
    return &registry.shortcuts[key / sizeof(struct shortcut) % REGISTRY_SHORTCUTS];
}

/* The hottest hooks only decide where to jump, so that they need no stack frame. They start with
 * this, which is NULL for a device without a shortcut, and leave all else to a SLOW_PATH function.
 */
static inline struct device *device_if_near(const void *dispatchable)
{
    const uint64_t key = dispatch_key(dispatchable);
    const struct shortcut *shortcut = shortcut_of(key);
    if (atomic_load_explicit(&shortcut->key, memory_order_acquire) != key)
        return NULL;
    struct device *device = atomic_load_explicit(&shortcut->device, memory_order_relaxed);
    if (!device)
        __builtin_unreachable(); /* A key is set after its device, and cleared before it. */
    return device;
}

#define SLOW_PATH __attribute__((noinline))
/* Keeps the usual way through a hot hook straight: a jump costs it as much as a look-up. */
#define RARELY(condition) __builtin_expect(!!(condition), 0)

struct device *registry_find_device(uint64_t key);

/* From a VkDevice, VkQueue or VkCommandBuffer. */
static inline struct device *device_of(const void *dispatchable)
{
    struct device *device = device_if_near(dispatchable);
    return device ? device : registry_find_device(dispatch_key(dispatchable));
}

bool registry_add_instance(VkInstance handle, struct instance *instance);
bool registry_add_device(VkDevice handle, struct device *device);
void registry_remove_instance(VkInstance handle);
void registry_remove_device(VkDevice handle);

#endif
