#include "loader/registry.h"

struct registry registry = {.lock = PTHREAD_MUTEX_INITIALIZER};

static bool add(struct map *map, uint64_t key, void *record)
{
    pthread_mutex_lock(&registry.lock);
    const bool added = map_put(map, NULL, key, record);
    pthread_mutex_unlock(&registry.lock);
    return added;
}

static void take_out(struct map *map, uint64_t key)
{
    pthread_mutex_lock(&registry.lock);
    map_remove(map, key);
    /* With nothing registered there is no handle to look up, so no reader. */
    if (map_is_empty(map))
        map_finish(map);
    pthread_mutex_unlock(&registry.lock);
}

bool registry_add_instance(VkInstance handle, struct instance *instance)
{
    return add(&registry.instances, dispatch_key(handle), instance);
}

bool registry_add_device(VkDevice handle, struct device *device)
{
    return add(&registry.devices, dispatch_key(handle), device);
}

void registry_remove_instance(VkInstance handle)
{
    take_out(&registry.instances, dispatch_key(handle));
}

void registry_remove_device(VkDevice handle)
{
    take_out(&registry.devices, dispatch_key(handle));
}
