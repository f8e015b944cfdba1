#include "metal/handle.h"

#include <vkmetal/hostmetal.h>

struct event_handle {
    struct tracked tracked;
    struct event *event;
};

struct texture_handle {
    struct tracked tracked;
    struct device *device;
    struct shape shape;
    pthread_mutex_t lock;
    struct shared_memory memory;
};

_Static_assert(sizeof(struct shape) <= SHARED_DESCRIPTION_CAPACITY, "the header must hold it");

static struct event_handle *event_handle_new(struct call call, struct event *event)
{
    struct event_handle *handle = event ? tracked_new(call, &event_handle_class) : NULL;
    if (handle)
        handle->event = object_retain(event);
    return handle;
}

static struct event_handle *event_new_handle(struct event *self, SEL selector)
{
    return event_handle_new(THIS_METHOD, self);
}

static struct event *device_new_event_with_handle(id self, SEL selector,
                                                  struct event_handle *handle)
{
    return require_class(THIS_METHOD, handle, &event_handle_class, "the handle")
               ? object_retain(handle->event)
               : NULL;
}

vkmtl_port hostmetal_shared_event_handle_create_port(vkmtl_shared_event_handle *handle)
{
    if (!require_class(THIS_FUNCTION, handle, &event_handle_class, "the handle"))
        return VKMTL_PORT_NULL;
    return event_create_port(THIS_FUNCTION, ((struct event_handle *)handle)->event);
}

vkmtl_shared_event_handle *hostmetal_shared_event_handle_create_from_port(vkmtl_port port)
{
    struct event *event = event_from_port(THIS_FUNCTION, port);
    struct event_handle *handle = event_handle_new(THIS_FUNCTION, event);
    object_release(event);
    return (vkmtl_shared_event_handle *)handle;
}

static void dealloc_event_handle(struct event_handle *self, SELECTOR)
{
    object_release(self->event);
    tracked_free(&self->tracked);
}

PUBLIC_CLASS(MTLSharedEventHandle);
struct class_spec event_handle_class = {
    .name = "MTLSharedEventHandle",
    .parent = &tracked_class,
    .size = sizeof(struct event_handle),
    .methods = (const struct method[]){METHOD("dealloc", dealloc_event_handle), {0}},
};

static struct texture_handle *texture_handle_new(struct call call, struct device *device)
{
    struct texture_handle *handle = tracked_new(call, &texture_handle_class);
    if (handle) {
        handle->device = device;
        pthread_mutex_init(&handle->lock, NULL);
    }
    return handle;
}

static struct shared_description describe(struct texture_handle *handle)
{
    return (struct shared_description){SHARED_TEXTURE, &handle->shape, sizeof(handle->shape)};
}

static bool require_shareable(struct call call, const struct shape *shape)
{
    return REQUIRE(call, shape->modes.storage == MTLStorageModePrivate,
                   "a shared texture's storage must be private, not %s",
                   storage_mode_name(shape->modes.storage));
}

static struct texture *texture_on_handle(struct call call, struct texture_handle *handle)
{
    struct texture *texture = texture_new_with_shape(call, handle->device, &handle->shape);
    if (texture) {
        texture->resource.owner = texture->handle = object_retain(handle);
        texture->resource.bytes = handle->memory.bytes;
    }
    return texture;
}

static struct texture *device_new_shared_texture(struct device *self, SEL selector,
                                                 const struct texture_descriptor *descriptor)
{
    const struct call call = THIS_METHOD;
    if (!require_valid_descriptor(call, descriptor) || !require_shareable(call, &descriptor->shape))
        return NULL;
    struct texture_handle *handle = texture_handle_new(call, self);
    if (!handle)
        return NULL;
    handle->shape = descriptor->shape;
    struct texture *texture = shared_memory_init(call, &handle->memory, shape_size(&handle->shape))
                                  ? texture_on_handle(call, handle)
                                  : NULL;
    object_release(handle);
    return texture;
}

static struct texture_handle *texture_new_handle(struct texture *self, SEL selector)
{
    return REQUIRE(THIS_METHOD, self->handle,
                   "the texture did not come from newSharedTextureWithDescriptor:")
               ? object_retain(self->handle)
               : NULL;
}

static struct texture *device_new_texture_with_handle(struct device *self, SEL selector,
                                                      struct texture_handle *handle)
{
    return require_class(THIS_METHOD, handle, &texture_handle_class, "the handle") &&
                   require_same_device(THIS_METHOD, self, handle->device, "the handle")
               ? texture_on_handle(THIS_METHOD, handle)
               : NULL;
}

vkmtl_port hostmetal_shared_texture_handle_create_port(vkmtl_shared_texture_handle *handle)
{
    struct texture_handle *self = (struct texture_handle *)handle;
    if (!require_class(THIS_FUNCTION, handle, &texture_handle_class, "the handle"))
        return VKMTL_PORT_NULL;
    pthread_mutex_lock(&self->lock);
    const int file = shared_memory_new_file(THIS_FUNCTION, &self->memory, describe(self));
    pthread_mutex_unlock(&self->lock);
    return port_from_file(THIS_FUNCTION, file);
}

vkmtl_shared_texture_handle *hostmetal_shared_texture_handle_create_from_port(vkmtl_port port)
{
    const struct call call = THIS_FUNCTION;
    const int file = port_file(call, port);
    struct texture_handle *handle = file < 0 ? NULL : texture_handle_new(call, default_device());
    if (handle && shared_memory_open(call, &handle->memory, file, describe(handle)) &&
        require_valid_shape(call, &handle->shape) && require_shareable(call, &handle->shape) &&
        REQUIRE(call, shape_size(&handle->shape) <= handle->memory.size,
                "the descriptor is too short: it has %zu bytes, and the texture takes %zu",
                handle->memory.size, shape_size(&handle->shape)))
        return (vkmtl_shared_texture_handle *)handle;
    object_release(handle);
    return NULL;
}

static void dealloc_texture_handle(struct texture_handle *self, SELECTOR)
{
    shared_memory_finish(&self->memory);
    pthread_mutex_destroy(&self->lock);
    tracked_free(&self->tracked);
}

GETTER(get_device, texture_handle, struct device *, self->device)

PUBLIC_CLASS(MTLSharedTextureHandle);
struct class_spec texture_handle_class = {
    .name = "MTLSharedTextureHandle",
    .parent = &tracked_class,
    .size = sizeof(struct texture_handle),
    .methods = (const struct method[]){METHOD("device", get_device),
                                       METHOD("dealloc", dealloc_texture_handle),
                                       {0}},
};

const struct category device_handle_methods = {
    .target = &device_class,
    .methods =
        (const struct method[]){
            METHOD("newSharedEventWithHandle:", device_new_event_with_handle),
            METHOD("newSharedTextureWithDescriptor:", device_new_shared_texture),
            METHOD("newSharedTextureWithHandle:", device_new_texture_with_handle),
            {0},
        },
};

const struct category event_handle_methods = {
    .target = &shared_event_class,
    .methods =
        (const struct method[]){
            METHOD("newSharedEventHandle", event_new_handle),
            {0},
        },
};

const struct category texture_handle_methods = {
    .target = &texture_class,
    .methods =
        (const struct method[]){
            METHOD("newSharedTextureHandle", texture_new_handle),
            {0},
        },
};
