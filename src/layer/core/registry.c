#include "core/registry.h"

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
    const uint64_t key = dispatch_key(handle);
    if (!add(&registry.devices, key, device))
        return false;
    struct device *none = NULL;
    if (atomic_compare_exchange_strong(&shortcut_of(key)->device, &none, device))
        shortcut_of(key)->key = key;
    return true;
}

struct device *registry_find_device(uint64_t key)
{
    return map_get(&registry.devices, key);
}

void registry_remove_instance(VkInstance handle)
{
    take_out(&registry.instances, dispatch_key(handle));
}

void registry_remove_device(VkDevice handle)
{
    const uint64_t key = dispatch_key(handle);
    if (shortcut_of(key)->key == key) {
        shortcut_of(key)->key = 0;
        shortcut_of(key)->device = NULL;
    }
    take_out(&registry.devices, key);
}
