/* The process's instances and devices, found from any of their dispatchable handles. */
#ifndef LAYER_LOADER_REGISTRY_H
#define LAYER_LOADER_REGISTRY_H

#include <pthread.h>

#include "util/map.h"

struct instance;
struct device;

extern struct registry {
    pthread_mutex_t lock; /* For changes and for walks; lookups need none. */
    struct map instances;
    struct map devices;
} registry;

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

/* From a VkDevice, VkQueue or VkCommandBuffer. */
static inline struct device *device_of(const void *dispatchable)
{
    return map_get(&registry.devices, dispatch_key(dispatchable));
}

bool registry_add_instance(VkInstance handle, struct instance *instance);
bool registry_add_device(VkDevice handle, struct device *device);
void registry_remove_instance(VkInstance handle);
void registry_remove_device(VkDevice handle);

#endif
