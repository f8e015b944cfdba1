/*
 * A VkDevice. Each floor above keeps its own state behind a pointer here.
 *
 * Locks are taken in this order: the registry's; the backings' storage and probe locks; a queue's;
 * the backings' follow lock; descriptor slots; the device's objects; the backings' mapping lock; a
 * driver queue's; the monitor's; the reporter's.
 */
#ifndef LAYER_CORE_DEVICE_H
#define LAYER_CORE_DEVICE_H

#include <limits.h>

#include "core/driver.h"
#include "core/driver_queue.h"
#include "util/brief_lock.h"

enum {
    WATCH_FILTER_BITS = 15
};

/* What the program enabled, as far as the layer's work depends on it. */
struct enabled_features {
    bool metal_objects, external_memory_metal;
    bool view_usage;
    bool separate_depth_stencil_layouts;
    bool slice_layouts; /* Each slice of a 3D image may have a layout of its own. */
    bool sparse_binding;
    bool foreign_memory; /* Memory as file descriptors. */
};

struct device {
    struct object object;
    VkDevice handle;
    struct device_commands next;
    PFN_vkGetDeviceProcAddr get_next;
    PFN_vkSetDeviceLoaderData set_loader_data;
    bool has_own_image_handles;
    atomic_uint led_trampolines; /* Those of the instance that were told where to go. */
    struct instance *instance;
    const struct driver *driver;
    const VkAllocationCallbacks *callbacks; /* NULL, the instance's, or the copy below. */
    VkAllocationCallbacks callbacks_copy;
    struct enabled_features enabled;

    /* What the layer does for this device. With neither, nothing below is used. */
    bool serves_objects;
    VkExternalMemoryHandleTypeFlags handle_types;

    vkmtl_device *metal;
    bool share_all;

    struct brief_lock objects_lock;
    struct map objects[OBJECT_TABLE_COUNT];
    object_finish *_Atomic finishers[OBJECT_TABLE_COUNT];

    struct backings *backings;
    struct monitor *monitor;
    struct recorder *recorder;

    struct driver_queue *first_queue;

    /* While this is zero, no descriptor can hold an image that the layer follows. */
    atomic_uint watched_images;
    /* Those among them that descriptors may have held before they were shared. */
    atomic_uint unseen_images;
    /* By a hash of the handle, how many images, views and descriptor sets hooks must look at.
     * A count that reaches its limit stays there. */
    _Atomic uint8_t watch_filter[1 << WATCH_FILTER_BITS];

    _Atomic uint64_t clock; /* Orders creations, recordings and the start of sharing. */
};

static inline bool device_is_served(const struct device *device)
{
    return device->serves_objects || device->handle_types;
}

/* NULL for number 0. */
static inline struct driver_queue *device_queue_numbered(const struct device *device,
                                                         uint8_t number)
{
    struct driver_queue *queue = device->first_queue;
    while (queue && queue->number != number)
        queue = queue->next;
    return queue;
}

/* A moment that is later than all before it, and never 0. */
static inline uint64_t device_tick(struct device *device)
{
    return atomic_fetch_add(&device->clock, 1) + 1;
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
    atomic_load_explicit(&(device)->watch_filter[watch_slot(HANDLE_BITS(handle))],                 \
                         memory_order_relaxed)

static inline bool is_zero(const atomic_uint *counter)
{
    return atomic_load_explicit(counter, memory_order_relaxed) == 0;
}

#endif
