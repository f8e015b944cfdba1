/*
 * A VkDevice.
 *
 * Locks are taken in this order: registry, objects, a queue's, storage, mirror, shadow, monitor,
 * report.
 */
#ifndef LAYER_CORE_DEVICE_H
#define LAYER_CORE_DEVICE_H

#include <limits.h>

#include "backing/driver_layout.h"
#include "core/driver.h"

struct monitor;

enum {
    WATCH_FILTER_BITS = 13
};

struct device {
    struct object object;
    VkDevice handle;
    struct device_commands next;
    PFN_vkGetDeviceProcAddr get_next;
    PFN_vkSetDeviceLoaderData set_loader_data;
    struct instance *instance;
    const struct driver *driver;
    const VkAllocationCallbacks *callbacks; /* NULL, the instance's, or the copy below. */
    VkAllocationCallbacks callbacks_copy;

    /* What the layer does for this device. With neither, nothing below is used. */
    bool serves_objects;
    VkExternalMemoryHandleTypeFlags handle_types;

    vkmtl_device *metal;
    bool share_all;
    bool has_view_usage;
    bool has_separate_depth_stencil_layouts;
    uint32_t host_memory_types;       /* Those that can import host pages. */
    atomic_bool expects_late_sharing; /* See memory/allocate.c. */
    struct support_cache support;
    struct layout_cache layouts;

    pthread_mutex_t objects_lock;
    struct map objects[OBJECT_TABLE_COUNT];

    /* Guards the next two, descriptor slots, and the layouts of followed images. */
    pthread_mutex_t mirror_lock;
    struct map shared_images; /* By id, for holders that must not keep an image alive. */
    uint64_t last_stamp;
    pthread_mutex_t storage_lock; /* Held while an existing image gets its storage or binding. */
    pthread_mutex_t shadow_lock;  /* Guards shadows, and the mappings of memory. */

    /* While these are zero, recording hooks have nothing to look up. */
    atomic_uint watched_images;
    atomic_uint shared_event_count;
    /* By a hash of the handle, how many images, views and descriptor sets hooks must look at. */
    atomic_uint watch_filter[1 << WATCH_FILTER_BITS];

    _Atomic uint64_t last_recording;

    atomic_bool has_outside_fences; /* Something other than a queue may signal a fence. */
    struct monitor *monitor;
    struct queue *first_queue;
    vkmtl_command_queue *_Atomic blit_queue; /* For the layer's own Metal copies; made on demand. */
};

static inline bool device_is_served(const struct device *device)
{
    return device->serves_objects || device->handle_types;
}

/* The record of a live handle of this device, or NULL. */
#define DEVICE_FINDER(KIND, name, Type)                                                            \
    static inline struct name *find_##name(const struct device *device, Vk##Type handle)           \
    {                                                                                              \
        return map_get(&device->objects[OBJECT_##KIND], HANDLE_BITS(handle));                      \
    }
OBJECT_KINDS(DEVICE_FINDER)

/* In 32 bits, so that the constant takes no register from the hottest hooks. */
static inline size_t watch_slot(uint64_t handle)
{
    return (uint32_t)handle * UINT32_C(0x9e3779b1) >> (32 - WATCH_FILTER_BITS);
}

/* False for nearly every object that is not watched, and for none that is. */
#define MAY_BE_WATCHED(device, handle)                                                             \
    (!is_zero(&(device)->watch_filter[watch_slot(HANDLE_BITS(handle))]))

/* `flag` is the object's own record of whether it is counted. True when that changed. */
static inline bool device_set_watched(struct device *device, const struct object *object,
                                      atomic_bool *flag, bool is_watched)
{
    if (atomic_load_explicit(flag, memory_order_relaxed) == is_watched ||
        atomic_exchange(flag, is_watched) == is_watched)
        return false;
    atomic_fetch_add(&device->watch_filter[watch_slot(object->handle)], is_watched ? 1 : UINT_MAX);
    return true;
}

static inline bool is_zero(const atomic_uint *counter)
{
    return atomic_load_explicit(counter, memory_order_relaxed) == 0;
}

#endif
