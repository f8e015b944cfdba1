#include "recording/wake.h"

#include "backing/copy.h"

static bool must_wake(const struct device *device, const struct image *image,
                      const struct driver_queue *only_if_new_to)
{
    return image && image->shared->is_dormant && image_expects_export(device, image) &&
           (!only_if_new_to || (image->last_queue && image->last_queue != only_if_new_to->number));
}

static struct image *find_sleeper(const struct device *device,
                                  const struct command_buffer *commands,
                                  const struct driver_queue *only_if_new_to)
{
    const struct map *followed = &device->backings->followed;
    bool may_use_any = false;
    ARRAY_FOR_EACH (use, &commands->uses) {
        struct image *image = use_is_of_image(use) ? map_get(followed, use->subject) : NULL;
        if (must_wake(device, image, only_if_new_to))
            return image;
        may_use_any |= use->kind == USE_LATE_SET || use->kind == USE_ANY_IMAGE;
    }
    if (!may_use_any)
        return NULL;
    MAP_FOR_EACH (struct image, image, followed) {
        if (must_wake(device, image, only_if_new_to) &&
            ((image->kind.usage | image->stencil_usage) & DESCRIPTOR_USAGE))
            return image;
    }
    return NULL;
}

VkResult command_buffer_wake_images(const struct call *call, const struct command_buffer *commands,
                                    const struct driver_queue *only_if_new_to)
{
    struct device *device = call->device;
    struct backings *backings = device->backings;
    VkResult result = VK_SUCCESS;
    while (result == VK_SUCCESS) {
        pthread_mutex_lock(&backings->follow_lock);
        struct image *image = find_sleeper(device, commands, only_if_new_to);
        if (image)
            object_ref(&image->object);
        pthread_mutex_unlock(&backings->follow_lock);
        if (!image)
            break;
        pthread_mutex_lock(&backings->storage_lock);
        result = copy_wake(call, image);
        pthread_mutex_unlock(&backings->storage_lock);
        object_unref(device, &image->object);
    }
    return result;
}
