/* The layer's records of Vulkan objects. Handles are the driver's own; a table maps them here. */
#ifndef LAYER_CORE_OBJECT_H
#define LAYER_CORE_OBJECT_H

#include <stdatomic.h>
#include <stdbool.h>

#include "util/vulkan.h"

struct device;

/* (KIND, struct name, Vulkan type name). A dying device finishes them in this order, so holders
 * come before what they hold. */
/* clang-format off */
#define OBJECT_KINDS(KIND) \
    KIND(COMMAND_BUFFER, command_buffer, CommandBuffer) \
    KIND(COMMAND_POOL, command_pool, CommandPool) \
    KIND(DESCRIPTOR_SET, descriptor_set, DescriptorSet) \
    KIND(DESCRIPTOR_POOL, descriptor_pool, DescriptorPool) \
    KIND(DESCRIPTOR_SET_LAYOUT, set_layout, DescriptorSetLayout) \
    KIND(DESCRIPTOR_UPDATE_TEMPLATE, update_template, DescriptorUpdateTemplate) \
    KIND(FRAMEBUFFER, framebuffer, Framebuffer) \
    KIND(RENDER_PASS, render_pass, RenderPass) \
    KIND(IMAGE_VIEW, image_view, ImageView) \
    KIND(SWAPCHAIN_KHR, swapchain, SwapchainKHR) \
    KIND(IMAGE, image, Image) \
    KIND(BUFFER_VIEW, buffer_view, BufferView) \
    KIND(BUFFER, buffer, Buffer) \
    KIND(DEVICE_MEMORY, memory, DeviceMemory) \
    KIND(SEMAPHORE, semaphore, Semaphore) \
    KIND(EVENT, event, Event) \
    KIND(QUEUE, queue, Queue)

#define OBJECT_ENUM(KIND, name, Type) OBJECT_##KIND,
enum object_kind {
    OBJECT_KINDS(OBJECT_ENUM)
    OBJECT_TABLE_COUNT,
    OBJECT_DEVICE = OBJECT_TABLE_COUNT,
    OBJECT_INSTANCE,
};

#define OBJECT_STRUCT(KIND, name, Type) struct name;
OBJECT_KINDS(OBJECT_STRUCT)
/* clang-format on */

struct object;
/* Frees what a record owns, the driver's object included. */
typedef void object_finish(struct device *device, struct object *object);

/* The first member of every record. */
struct object {
    uint64_t handle;

    char *name; /* The debug name, under the instance's report lock. */
    /* What the program created it with, kept for a destruction that has to wait. */
    const VkAllocationCallbacks *callbacks;
    atomic_uint references;
    enum object_kind kind : 8;
    bool is_reserved : 1;   /* It has one of the places that object_reserve kept. */
    atomic_bool is_listed;  /* From its publishing to its retiring. */
    atomic_bool is_watched; /* The recording hooks must look at it, while it is listed. */
};

/* A zeroed record of `size` bytes with one reference, or NULL. `finish` may be NULL, and is the
 * same for all of a kind. */
void *object_new(struct device *device, enum object_kind kind, size_t size, object_finish *finish,
                 const VkAllocationCallbacks *callbacks);
/*
 * The end of every creation. If `result` is a success, makes the record findable by `handle`.
 * Otherwise, or when that fails, drops the record, which destroys the driver's object.
 */
VkResult object_publish(struct device *device, struct object *object, uint64_t handle,
                        VkResult result);
/* Keeps places in a table, so that publishing cannot fail. */
bool object_reserve(struct device *device, enum object_kind kind, uint32_t count);
/* Makes the handle unknown and drops the table's reference. An unknown handle is ignored. */
void object_retire(struct device *device, enum object_kind kind, uint64_t handle);
void object_retire_all(struct device *device);

void object_set_watched(struct device *device, struct object *object, bool is_watched);
/* The same, for a caller that has the objects lock. */
void object_set_watched_locked(struct device *device, struct object *object, bool is_watched);

static inline void object_ref(struct object *object)
{
    atomic_fetch_add_explicit(&object->references, 1, memory_order_relaxed);
}

/* Only on a thread that is inside a Vulkan call, since the last one frees memory. */
void object_unref(struct device *device, struct object *object);

VkObjectType object_kind_type(enum object_kind kind);
const char *object_kind_name(enum object_kind kind);

/* Needs a function NAME_finish. */
#define OBJECT_NEW(device, KIND, name, callbacks)                                                  \
    ((struct name *)object_new(device, OBJECT_##KIND, sizeof(struct name), name##_finish,          \
                               callbacks))
#define OBJECT_HANDLE(Type, record) HANDLE_FROM_BITS(Type, (record)->object.handle)

/* Ends a creation hook: `*out` is the handle on success and null otherwise. */
#define OBJECT_PUBLISH(device, record, out, result)                                                \
    do {                                                                                           \
        (result) = object_publish(device, &(record)->object, HANDLE_BITS(*(out)), result);         \
        if ((result) != VK_SUCCESS)                                                                \
            *(out) = VK_NULL_HANDLE;                                                               \
    } while (0)

#endif
