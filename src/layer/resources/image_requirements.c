#include "resources/image_requirements.h"

#include <string.h>

#include "resources/image_plan.h"
#include "util/numbers.h"
#include "util/pages.h"

VkMemoryRequirements image_driver_requirements(struct device *device, const struct image *image,
                                               uint32_t binding)
{
    VkMemoryRequirements2 answer = {.sType = VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
    if (!image->is_disjoint) {
        device->next.GetImageMemoryRequirements(device->handle, OBJECT_HANDLE(VkImage, image),
                                                &answer.memoryRequirements);
        return answer.memoryRequirements;
    }
    const VkImagePlaneMemoryRequirementsInfo plane = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO,
        .planeAspect = plane_aspect(binding),
    };
    const VkImageMemoryRequirementsInfo2 info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2,
        .pNext = &plane,
        .image = OBJECT_HANDLE(VkImage, image),
    };
    device->next.GetImageMemoryRequirements2(device->handle, &info, &answer);
    return answer.memoryRequirements;
}

void image_read_layout(struct device *device, const struct image *image,
                       struct driver_layout *layout)
{
    *layout = (struct driver_layout){0};
    for (uint32_t binding = 0; binding < image_driver_binding_count(image); binding++)
        layout->requirements[binding] = image_driver_requirements(device, image, binding);
    for (uint32_t plane = 0; image->is_linear && image_is_flat(image) && plane < image->plane_count;
         plane++) {
        const VkImageSubresource subresource = {
            .aspectMask = format_part(image->sharing->format, plane).aspect};
        VkSubresourceLayout answer;
        device->next.GetImageSubresourceLayout(device->handle, OBJECT_HANDLE(VkImage, image),
                                               &subresource, &answer);
        layout->offsets[plane] = answer.offset;
        layout->pitches[plane] = answer.rowPitch;
    }
}

void image_recall_layout(struct device *device, const struct image *image,
                         const VkImageCreateInfo *info, struct driver_layout *layout)
{
    const VkExternalMemoryImageCreateInfo *external = info->pNext;
    if (external->pNext || !image->is_linear || !image_is_flat(image) ||
        info->sharingMode != VK_SHARING_MODE_EXCLUSIVE) {
        image_read_layout(device, image, layout);
        return;
    }
    const struct layout_key key = {info->format,          info->usage,        info->flags,
                                   external->handleTypes, info->extent.width, info->extent.height};
    struct layout_cache *cache = &device->layouts;
    pthread_mutex_lock(&cache->lock);
    struct layout_entry *entry = cache->entries, *end = cache->entries + COUNT_OF(cache->entries);
    while (entry < end && memcmp(&entry->key, &key, sizeof(key)) != 0)
        entry++;
    if (entry == end) {
        entry = &cache->entries[cache->fills++ % COUNT_OF(cache->entries)];
        entry->key = key;
        image_read_layout(device, image, &entry->layout);
    }
    *layout = entry->layout;
    pthread_mutex_unlock(&cache->lock);
}

static void fix_one(const struct device *device, const struct image *image, bool is_placed,
                    VkMemoryRequirements *requirements)
{
    if (image->metal_types) {
        /* An imported buffer may end where the program's memory does. */
        requirements->size += device->driver->read_slack;
        if (requirements->memoryTypeBits & device->host_memory_types)
            requirements->memoryTypeBits &= device->host_memory_types;
    }
    /* Pages of its own let a texture that was exported early move into the memory. */
    if (is_placed && image->asked_linear && !image->metal_types) {
        requirements->alignment = MAX(requirements->alignment, page_size());
        requirements->size = round_up(requirements->size + device->driver->read_slack, page_size());
    }
}

void image_fix_requirements(const struct device *device, const struct image *image, bool is_placed,
                            const VkMemoryRequirements *driver, VkMemoryRequirements *program)
{
    const uint32_t count = image_binding_count(image);
    for (uint32_t binding = 0; binding < count; binding++)
        program[binding] = driver[binding];
    for (uint32_t added = count; added < image_driver_binding_count(image); added++)
        program[0].size += driver[added].size;
    for (uint32_t binding = 0; binding < count; binding++)
        fix_one(device, image, is_placed, &program[binding]);
}

static void fix_dedication(const struct image *image, VkMemoryRequirements2 *requirements)
{
    VkMemoryDedicatedRequirements *dedicated = CHAIN_FIND_OUT(
        requirements->pNext, VkMemoryDedicatedRequirements, MEMORY_DEDICATED_REQUIREMENTS);
    if (dedicated && !image->has_foreign_types)
        dedicated->prefersDedicatedAllocation = dedicated->requiresDedicatedAllocation =
            (image->metal_types & TEXTURE_HANDLE_TYPE) != 0;
}

void hook_GetImageMemoryRequirements(VkDevice handle, VkImage image_handle,
                                     VkMemoryRequirements *requirements)
{
    struct device *device = device_of(handle);
    const struct image *image = find_image(device, image_handle);
    if (image && image->sharing) {
        *requirements = image->sharing->requirements[0];
        return;
    }
    device->next.GetImageMemoryRequirements(handle, image_handle, requirements);
    if (image)
        fix_one(device, image, false, requirements);
}

void hook_GetImageMemoryRequirements2(VkDevice handle, const VkImageMemoryRequirementsInfo2 *info,
                                      VkMemoryRequirements2 *requirements)
{
    struct device *device = device_of(handle);
    const struct image *image = find_image(device, info->image);
    if (!image || !image->sharing || image->has_foreign_types)
        device->next.GetImageMemoryRequirements2(handle, info, requirements);
    if (!image || (!image->sharing && !image->metal_types))
        return;
    const VkImagePlaneMemoryRequirementsInfo *plane = CHAIN_FIND(
        info->pNext, VkImagePlaneMemoryRequirementsInfo, IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO);
    if (image->sharing)
        requirements->memoryRequirements =
            image->sharing->requirements[plane ? plane_of_aspect(plane->planeAspect) %
                                                     image_binding_count(image)
                                               : 0];
    else
        fix_one(device, image, false, &requirements->memoryRequirements);
    fix_dedication(image, requirements);
}

void hook_GetDeviceImageMemoryRequirements(VkDevice handle,
                                           const VkDeviceImageMemoryRequirements *info,
                                           VkMemoryRequirements2 *requirements)
{
    struct device *device = device_of(handle);
    const struct call call = call_on(device, "vkGetDeviceImageMemoryRequirements");
    struct image image = {.object.kind = OBJECT_IMAGE};
    struct image_plan plan;
    if (image_plan_init(&plan, &image, &call, info->pCreateInfo) != VK_SUCCESS) {
        requirements->memoryRequirements = (VkMemoryRequirements){0};
        creation_finish(&plan.creation);
        return;
    }
    VkMemoryRequirements driver[MAX_PLANES] = {0}, program[MAX_PLANES] = {0};
    VkDeviceImageMemoryRequirements below = *info;
    below.pCreateInfo = &plan.info;
    for (uint32_t binding = 0; binding < image_driver_binding_count(&image); binding++) {
        if (image.is_disjoint)
            below.planeAspect = plane_aspect(binding);
        device->next.GetDeviceImageMemoryRequirements(handle, &below, requirements);
        driver[binding] = requirements->memoryRequirements;
    }
    image_fix_requirements(device, &image, plan.is_placed, driver, program);
    requirements->memoryRequirements =
        program[image_binding_count(&image) > 1 ? plane_of_aspect(info->planeAspect) : 0];
    if (plan.format || image.metal_types)
        fix_dedication(&image, requirements);
    creation_finish(&plan.creation);
}

void hook_GetDeviceImageSparseMemoryRequirements(VkDevice handle,
                                                 const VkDeviceImageMemoryRequirements *info,
                                                 uint32_t *count,
                                                 VkSparseImageMemoryRequirements2 *requirements)
{
    struct device *device = device_of(handle);
    const struct call call = call_on(device, "vkGetDeviceImageSparseMemoryRequirements");
    struct image image = {.object.kind = OBJECT_IMAGE};
    struct image_plan plan;
    VkDeviceImageMemoryRequirements below = *info;
    below.pCreateInfo = &plan.info;
    if (image_plan_init(&plan, &image, &call, info->pCreateInfo) == VK_SUCCESS &&
        (image.flags & VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT))
        device->next.GetDeviceImageSparseMemoryRequirements(handle, &below, count, requirements);
    else
        *count = 0;
    creation_finish(&plan.creation);
}

void hook_GetDeviceImageSubresourceLayout(VkDevice handle, const VkDeviceImageSubresourceInfo *info,
                                          VkSubresourceLayout2 *layout)
{
    struct device *device = device_of(handle);
    const struct call call = call_on(device, "vkGetDeviceImageSubresourceLayout");
    struct image image = {.object.kind = OBJECT_IMAGE};
    struct image_plan plan;
    VkDeviceImageSubresourceInfo below = *info;
    below.pCreateInfo = &plan.info;
    if (image_plan_init(&plan, &image, &call, info->pCreateInfo) == VK_SUCCESS)
        device->next.GetDeviceImageSubresourceLayout(handle, &below, layout);
    else
        layout->subresourceLayout = (VkSubresourceLayout){0};
    creation_finish(&plan.creation);
}
