/* vkCreateImage: describe, choose, create, and bind if the program's memory does not matter. */
#include "resources/image.h"

#include "backing/backing.h"
#include "backing/driver_image.h"
#include "backing/import_cache.h"
#include "backing/mapped_image.h"
#include "core/subresource.h"
#include "resources/image_import.h"
#include "resources/image_plan.h"
#include "resources/image_requirements.h"
#include "util/numbers.h"

static void drop_shared_record(struct device *device, struct image *image)
{
    struct shared_image *shared = image->shared;
    if (shared->unseen_by_descriptors)
        device->unseen_images--;
    image_release_bindings(device, image);
    backing_release_image(device, image);
    ARRAY_FOR_EACH (object, &shared->retired)
        vkmtl_release(*object);
    ARRAY_FINISH(&shared->retired);
    host_free(shared);
    atomic_store_explicit(&image->shared, NULL, memory_order_relaxed);
}

static void image_finish(struct device *device, struct object *object)
{
    struct image *image = (struct image *)object;
    if (image->shared)
        mapped_image_stop(device, image);
    driver_image_destroy(device, image);
    driver_image_free_memory(device, image);
    if (image->shared)
        drop_shared_record(device, image);
}

struct image *image_new(struct device *device, const VkImageCreateInfo *info,
                        const VkAllocationCallbacks *callbacks)
{
    const VkImageFormatProperties limits = texture_limits(info->imageType);
    const struct format *format = format_lookup(info->format);
    const size_t most_subresources = (size_t)(format ? format_part_count(format) : 0) *
                                     MIN(info->mipLevels, limits.maxMipLevels) *
                                     MIN(info->arrayLayers, limits.maxArrayLayers);
    const size_t size = offsetof(struct image, memory) +
                        format_plane_count(info->format) * sizeof(struct image_memory) +
                        most_subresources * sizeof(VkImageLayout);
    return object_new(device, OBJECT_IMAGE, size, image_finish, callbacks);
}

void image_start_layouts(struct device *device, struct image *image)
{
    if (image->obstacle)
        return;

    for (uint32_t i = 0; image->form.initial_layout != VK_IMAGE_LAYOUT_UNDEFINED &&
                         i < subresource_count(device, image);
         i++)
        image_layouts(image)[i] = image->form.initial_layout;
}

static VkResult create_shared(const struct call *call, struct image *image,
                              const struct image_plan *plan)
{
    struct device *device = call->device;
    VkResult result = shared_image_add(device, image, plan->placement, plan->storage_kind);
    if (result == VK_SUCCESS)
        result = image_adopt(call, image, &plan->creation);
    if (result != VK_SUCCESS)
        return result;
    backing_plan_image(device, image);
    image_start_layouts(device, image);
    result = driver_image_create(device, image, &plan->asked);
    if (result != VK_SUCCESS)
        return result;
    image_fill_requirements(device, image);
    if (plan->placement == PLACED_BY_PROGRAM)
        return VK_SUCCESS;

    result = backing_bind_image(call, image, &plan->asked);
    if (result == VK_SUCCESS && !image->shared->backing)
        drop_shared_record(device, image);
    return result;
}

static VkResult create_ordinary(struct device *device, struct image *image,
                                const struct image_plan *plan)
{
    image_start_layouts(device, image);
    return driver_image_create(device, image, &plan->asked);
}

static VkResult plan_and_create(const struct call *call, struct image *image,
                                const VkImageCreateInfo *info)
{
    struct image_plan plan;
    VkResult result = image_plan_init(&plan, image, call, info);
    if (result == VK_SUCCESS)
        result = plan.is_shared ? create_shared(call, image, &plan)
                                : create_ordinary(call->device, image, &plan);
    creation_finish(&plan.creation);
    return result;
}

/* `known` may be NULL. */
static VkResult create(struct device *device, const VkImageCreateInfo *info,
                       const struct known_import *known, const VkAllocationCallbacks *callbacks,
                       VkImage *out)
{
    struct image *image = image_new(device, info, callbacks);
    *out = VK_NULL_HANDLE;
    if (!image)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const struct call call = call_on(device, "vkCreateImage");
    VkResult result =
        known ? import_repeat(&call, image, known, info) : plan_and_create(&call, image, info);
    if (result == VK_SUCCESS && (image->form.needs_blit_proxy || image_lost_initial_layout(image)))
        object_set_watched(device, &image->object, true);
    *out = OBJECT_HANDLE(VkImage, image);
    OBJECT_PUBLISH(device, image, out, result);
    return result;
}

VkResult hook_CreateImage(VkDevice handle, const VkImageCreateInfo *info,
                          const VkAllocationCallbacks *callbacks, VkImage *out)
{
    struct device *device = device_of(handle);
    struct import_key key;
    const bool has_key = import_key_init(&key, device, info);
    struct known_import *known = has_key ? import_cache_take(device, &key) : NULL;
    if (known) {
        const VkResult result = create(device, info, known, callbacks, out);
        brief_unlock(&known->lock);
        /* A driver may refuse pages that it once took, and then another backing serves. */
        if (!import_was_refused(result))
            return result;
    }
    const VkResult result = create(device, info, NULL, callbacks, out);
    if (has_key && result == VK_SUCCESS)
        import_cache_add(device, &key, find_image(device, *out));
    return result;
}
