#include "core/image.h"

#include "backing/backing.h"
#include "backing/host_alias.h"
#include "backing/mapped_image.h"
#include "backing/storage.h"
#include "queue/queue.h"
#include "resources/image_dump.h"
#include "resources/image_import.h"
#include "resources/image_plan.h"
#include "util/numbers.h"

VkExtent3D image_part_extent(const struct image *image, const struct part *part, uint32_t level)
{
    return (VkExtent3D){
        MAX((uint32_t)divide_up(image->extent.width, part->width_divisor) >> level, 1),
        MAX((uint32_t)divide_up(image->extent.height, part->height_divisor) >> level, 1),
        MAX(image->extent.depth >> level, 1),
    };
}

VkExtent3D image_plane_extent(const struct image *image, uint32_t plane)
{
    if (plane == 0)
        return image->extent;
    const struct part part = format_part(image->sharing->format, plane);
    return image_part_extent(image, &part, 0);
}

/* Makes the recording hooks look at the image. */
static void image_watch(struct device *device, struct image *image)
{
    if (device_set_watched(device, &image->object, &image->is_watched, true))
        device->watched_images++;
}

VkResult image_track(struct device *device, struct image *image)
{
    if (image->sharing->id)
        return VK_SUCCESS;
    pthread_mutex_lock(&device->mirror_lock);
    const uint64_t id = ++device->last_stamp;
    const bool added = map_put(&device->shared_images, device->callbacks, id, image);
    pthread_mutex_unlock(&device->mirror_lock);
    if (!added)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    image->sharing->id = id;
    image_watch(device, image);
    return VK_SUCCESS;
}

/* After this no submission can take a new reference. */
static void untrack(struct device *device, const struct image *image)
{
    if (!image_is_followed(image))
        return;
    pthread_mutex_lock(&device->mirror_lock);
    map_remove(&device->shared_images, image->sharing->id);
    pthread_mutex_unlock(&device->mirror_lock);
}

static void destroy_below(struct device *device, struct image *image)
{
    if (image->object.handle)
        device->next.DestroyImage(device->handle, OBJECT_HANDLE(VkImage, image),
                                  image->object.callbacks);
    image->object.handle = 0;
}

static VkResult create_below(struct device *device, struct image *image, struct image_plan *plan)
{
    destroy_below(device, image);
    VkImage handle = VK_NULL_HANDLE;
    const VkResult result =
        device->next.CreateImage(device->handle, &plan->info, image->object.callbacks, &handle);
    if (result == VK_SUCCESS)
        image->object.handle = HANDLE_BITS(handle);
    return result;
}

VkResult image_add_sharing(struct device *device, struct image *image, const struct format *format,
                           const char *why_not_alias)
{
    const VkAllocationCallbacks *callbacks =
        image->object.callbacks ? image->object.callbacks : device->callbacks;
    struct sharing *sharing =
        host_alloc(callbacks, sizeof(*sharing), VK_SYSTEM_ALLOCATION_SCOPE_OBJECT);
    if (!sharing)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    sharing->format = format;
    sharing->pages_descriptor = -1;
    sharing->path = why_not_alias;
    for (uint32_t plane = 0; plane < image->plane_count; plane++)
        sharing->planes[plane].format = format_of_plane(format, plane);
    atomic_store_explicit(&image->sharing, sharing, memory_order_release);
    return VK_SUCCESS;
}

static VkResult create_shared(const struct call *call, struct image *image, struct image_plan *plan)
{
    struct device *device = call->device;
    VkResult result = image_add_sharing(device, image, plan->format, plan->why_not_linear);
    if (result != VK_SUCCESS)
        return result;
    image->sharing->wants_surface = plan->wants_surface;
    result = image_adopt(call, image, &plan->creation);
    if (result == VK_SUCCESS)
        result = create_below(device, image, plan);
    if (result != VK_SUCCESS)
        return result;
    struct driver_layout layout;
    image_recall_layout(device, image, &plan->info, &layout);
    image_fix_requirements(device, image, plan->is_placed, layout.requirements,
                           image->sharing->requirements);
    if (plan->is_placed)
        return VK_SUCCESS;

    if (!image->sharing->has_storage)
        result = storage_create(call, image, &layout,
                                plan->wants_surface ? STORAGE_SURFACE : STORAGE_PLAIN);
    if (result != VK_SUCCESS)
        return result;
    /* Only the created image tells its pitch, so a linear one may turn out to be of no use. */
    const char *why = image_alias_obstacle(device, image, &layout);
    if (why && image->is_linear && !image->asked_linear) {
        image_plan_keep_tiling(plan, image, device);
        result = create_below(device, image, plan);
        if (result != VK_SUCCESS)
            return result;
        image_read_layout(device, image, &layout);
    }
    return image_settle(call, image, &layout, why);
}

VkResult hook_CreateImage(VkDevice handle, const VkImageCreateInfo *info,
                          const VkAllocationCallbacks *callbacks, VkImage *out)
{
    struct device *device = device_of(handle);
    struct image *image = OBJECT_NEW(device, IMAGE, image, callbacks);
    *out = VK_NULL_HANDLE;
    if (!image)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const struct call call = call_on(device, "vkCreateImage");
    struct image_plan plan;
    VkResult result = image_plan_init(&plan, image, &call, info);
    if (result == VK_SUCCESS)
        result =
            plan.format ? create_shared(&call, image, &plan) : create_below(device, image, &plan);
    creation_finish(&plan.creation);
    if (image->needs_blit_proxy || image->lost_preinitialized)
        image_watch(device, image);
    *out = OBJECT_HANDLE(VkImage, image);
    OBJECT_PUBLISH(device, image, out, result);
    return result;
}

void image_finish(struct device *device, struct image *image)
{
    untrack(device, image);
    if (device_set_watched(device, &image->object, &image->is_watched, false))
        device->watched_images--;
    if (image->sharing)
        shadow_stop(device, image);
    destroy_below(device, image);
    image_free_own_memory(device, image);
    if (image->sharing) {
        image_unsettle(device, image);
        image_release_bindings(device, image);
        storage_release(image);
        host_free(image->sharing);
    }
}

void hook_DestroyImage(VkDevice handle, VkImage image_handle,
                       const VkAllocationCallbacks *callbacks)
{
    (void)callbacks;
    struct device *device = device_of(handle);
    struct image *image = find_image(device, image_handle);
    if (!image)
        return;
    const struct call call = call_on(device, "vkDestroyImage");
    image_dump(&call, image);
    untrack(device, image);
    if (image_is_followed(image))
        queues_let_go(device, &image->object);
    object_retire(device, OBJECT_IMAGE, HANDLE_BITS(image_handle));
}
