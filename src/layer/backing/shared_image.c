#include "backing/shared_image.h"

#include "backing/backings.h"
#include "backing/mapped_image.h"

void shared_image_init(struct shared_image *shared, const struct image *image,
                       enum placement placement, enum storage_kind storage_kind)
{
    shared->placement = placement;
    shared->storage_kind = storage_kind;
    for (uint32_t plane = 0; plane < image->plane_count; plane++)
        shared->planes[plane].format = format_of_plane(image->format, plane);
}

VkResult shared_image_add(struct device *device, struct image *image, enum placement placement,
                          enum storage_kind storage_kind)
{
    const VkAllocationCallbacks *callbacks =
        image->object.callbacks ? image->object.callbacks : device->callbacks;
    const size_t size =
        offsetof(struct shared_image, planes) + image->plane_count * sizeof(struct plane);
    struct shared_image *shared = host_alloc(callbacks, size, VK_SYSTEM_ALLOCATION_SCOPE_OBJECT);
    if (!shared)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    shared_image_init(shared, image, placement, storage_kind);
    atomic_store_explicit(&image->shared, shared, memory_order_release);
    return VK_SUCCESS;
}

void image_add_binding(struct device *device, struct image *image, uint32_t index,
                       struct memory *memory, VkDeviceSize offset)
{
    struct binding *binding = &image->shared->bindings[index];
    object_ref(&memory->object);
    *binding = (struct binding){.memory = memory, .offset = offset, .image = image};
    pthread_mutex_lock(&device->backings->mapping_lock);
    list_add(&memory->bindings, &binding->in_memory);
    pthread_mutex_unlock(&device->backings->mapping_lock);
}

void image_release_bindings(struct device *device, struct image *image)
{
    mapped_image_stop(device, image);
    for (uint32_t i = 0; i < image->plane_count; i++) {
        struct binding *binding = &image->shared->bindings[i];
        if (!binding->memory)
            continue;
        pthread_mutex_lock(&device->backings->mapping_lock);
        list_remove(&binding->in_memory);
        pthread_mutex_unlock(&device->backings->mapping_lock);
        object_unref(device, &binding->memory->object);
        binding->memory = NULL;
    }
}

void image_set_dormant(struct device *device, struct image *image, bool is_dormant)
{
    if (image->shared->is_dormant == is_dormant)
        return;
    image->shared->is_dormant = is_dormant;
    if (image_expects_export(device, image))
        atomic_fetch_add(&device->backings->dormant_images, is_dormant ? 1 : UINT_MAX);
}

VkResult image_follow(struct device *device, struct image *image)
{
    struct backings *backings = device->backings;
    if (image->shared->is_followed)
        return VK_SUCCESS;
    pthread_mutex_lock(&backings->follow_lock);
    if (!image->shared->serial)
        image->shared->serial = (uint16_t)(backings->follow_count++ % UINT16_MAX + 1);
    const bool added = map_put(&backings->followed, device->callbacks, image->object.handle, image);
    pthread_mutex_unlock(&backings->follow_lock);
    if (!added)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    atomic_store_explicit(&image->shared->is_followed, true, memory_order_release);
    object_set_watched(device, &image->object, true);
    return VK_SUCCESS;
}

void image_unfollow(struct device *device, struct image *image)
{
    if (!image_is_followed(image))
        return;
    pthread_mutex_lock(&device->backings->follow_lock);
    map_remove(&device->backings->followed, image->object.handle);
    atomic_store_explicit(&image->shared->is_followed, false, memory_order_relaxed);
    pthread_mutex_unlock(&device->backings->follow_lock);
}
