#include "core/object.h"

#include <stdalign.h>

#include "core/device.h"
#include "util/numbers.h"

#define KIND_ROW(KIND, name, Type) [OBJECT_##KIND] = {VK_OBJECT_TYPE_##KIND, "Vk" #Type},
static const struct {
    VkObjectType type;
    const char *name;
} kinds[] = {OBJECT_KINDS(KIND_ROW) KIND_ROW(DEVICE, device, Device)
                 KIND_ROW(INSTANCE, instance, Instance)};

VkObjectType object_kind_type(enum object_kind kind)
{
    return kinds[kind].type;
}

const char *object_kind_name(enum object_kind kind)
{
    return kinds[kind].name;
}

void *object_new(struct device *device, enum object_kind kind, size_t size, object_finish *finish,
                 const VkAllocationCallbacks *callbacks)
{
    size = round_up(size, alignof(VkAllocationCallbacks));
    struct object *object =
        host_alloc(callbacks ? callbacks : device->callbacks,
                   size + (callbacks ? sizeof(*callbacks) : 0), VK_SYSTEM_ALLOCATION_SCOPE_OBJECT);
    if (!object)
        return NULL;
    object->kind = kind;
    atomic_store_explicit(&device->finishers[kind], finish, memory_order_relaxed);
    atomic_init(&object->references, 1);
    if (callbacks) {
        VkAllocationCallbacks *copy = (void *)((char *)object + size);
        *copy = *callbacks;
        object->callbacks = copy;
    }
    return object;
}

bool object_reserve(struct device *device, enum object_kind kind, uint32_t count)
{
    brief_lock(&device->objects_lock);
    const bool has_room = map_reserve(&device->objects[kind], device->callbacks, count);
    brief_unlock(&device->objects_lock);
    return has_room;
}

#define GET(atomic) atomic_load_explicit(&(atomic), memory_order_relaxed)
#define SET(atomic, value) atomic_store_explicit(&(atomic), value, memory_order_relaxed)

/* The objects lock excludes other writers, so these counts need no locked instruction. */
static void count_watched(struct device *device, const struct object *object, int change)
{
    if (!GET(object->is_listed) || !GET(object->is_watched))
        return;
    _Atomic uint8_t *slot = &device->watch_filter[watch_slot(object->handle)];
    if (GET(*slot) != UINT8_MAX)
        SET(*slot, (uint8_t)(GET(*slot) + change));
    if (object->kind == OBJECT_IMAGE)
        SET(device->watched_images, GET(device->watched_images) + (unsigned)change);
}

void object_set_watched_locked(struct device *device, struct object *object, bool is_watched)
{
    if (GET(object->is_watched) == is_watched)
        return;
    count_watched(device, object, -1);
    SET(object->is_watched, is_watched);
    count_watched(device, object, 1);
}

void object_set_watched(struct device *device, struct object *object, bool is_watched)
{
    if (!GET(object->is_listed)) {
        SET(object->is_watched, is_watched);
    } else if (GET(object->is_watched) != is_watched) {
        brief_lock(&device->objects_lock);
        object_set_watched_locked(device, object, is_watched);
        brief_unlock(&device->objects_lock);
    }
}

VkResult object_publish(struct device *device, struct object *object, uint64_t handle,
                        VkResult result)
{
    /* Lavapipe answers a zero-size allocation with success and no handle. */
    const bool exists = result == VK_SUCCESS && handle;
    struct map *table = &device->objects[object->kind];
    if (exists)
        object->handle = handle;
    brief_lock(&device->objects_lock);
    table->reserved -= object->is_reserved;
    const bool added = exists && map_put(table, device->callbacks, handle, object);
    SET(object->is_listed, added);
    count_watched(device, object, 1);
    brief_unlock(&device->objects_lock);
    if (added)
        return VK_SUCCESS;
    object_unref(device, object);
    return exists ? VK_ERROR_OUT_OF_HOST_MEMORY : result;
}

void object_retire(struct device *device, enum object_kind kind, uint64_t handle)
{
    brief_lock(&device->objects_lock);
    struct object *object = map_remove(&device->objects[kind], handle);
    if (object) {
        count_watched(device, object, -1);
        SET(object->is_listed, false);
    }
    brief_unlock(&device->objects_lock);
    if (object)
        object_unref(device, object);
}

void object_retire_all(struct device *device)
{
    for (size_t kind = 0; kind < OBJECT_TABLE_COUNT; kind++) {
        MAP_FOR_EACH (struct object, object, &device->objects[kind])
            object_unref(device, object);
        map_finish(&device->objects[kind]);
    }
}

void object_unref(struct device *device, struct object *object)
{
    /* The only holder needs no atomic exchange, and most records never have a second. */
    if (atomic_load_explicit(&object->references, memory_order_acquire) != 1 &&
        atomic_fetch_sub_explicit(&object->references, 1, memory_order_acq_rel) != 1)
        return;
    object_finish *finish =
        atomic_load_explicit(&device->finishers[object->kind], memory_order_relaxed);
    if (finish)
        finish(device, object);
    host_free(object->name);
    host_free(object);
}
