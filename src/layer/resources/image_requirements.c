#include "resources/image_requirements.h"

#include "backing/backing.h"
#include "backing/driver_image.h"
#include "backing/heap_storage.h"
#include "resources/image_plan.h"
#include "util/numbers.h"
#include "util/pages.h"

static void adjust(const struct device *device, const struct image *image, uint32_t binding,
                   VkMemoryRequirements *requirements)
{
    const uint32_t host_types = device->backings->host_memory_types;
    if (image_metal_types(device, image)) {
        /* An imported buffer may end where the program's memory does. */
        requirements->size += device->driver->read_slack;
        if (requirements->memoryTypeBits & host_types)
            requirements->memoryTypeBits &= host_types;
    } else if (image->shared && image->shared->placement == PLACED_BY_PROGRAM &&
               kind_is_linear(image->kind)) {
        /* Pages of its own let a texture that was exported early move into the memory. */
        requirements->alignment = MAX(requirements->alignment, page_size());
        requirements->size =
            pages_round_for_buffer(requirements->size + device->driver->read_slack);
    }
    if (image->shared && image_is_heap_texture(image)) {
        const vkmtl_size_and_align metal = heap_storage_needs(device, image, binding);
        requirements->size = MAX(requirements->size, metal.size);
        requirements->alignment = MAX(requirements->alignment, metal.align);
    }
}

/* From the driver's bindings to the program's. */
static void translate(const struct device *device, const struct image *image,
                      const VkMemoryRequirements *driver, VkMemoryRequirements *program)
{
    const uint32_t count = image_binding_count(image);
    for (uint32_t binding = 0; binding < count; binding++)
        program[binding] = driver[binding];
    for (uint32_t added = count; added < image_driver_binding_count(image); added++)
        program[0].size += driver[added].size;
    for (uint32_t binding = 0; binding < count; binding++)
        adjust(device, image, binding, &program[binding]);
}

void image_fill_requirements(struct device *device, struct image *image)
{
    struct driver_layout layout;
    driver_layout_read(&layout, device, image);
    translate(device, image, layout.requirements, image->shared->requirements);
}

static bool has_foreign_types(const struct image *image)
{
    return image->handle_types & ~(METAL_HANDLE_TYPES | HOST_HANDLE_TYPE);
}

static void adjust_dedication(const struct device *device, const struct image *image,
                              VkMemoryRequirements2 *requirements)
{
    VkMemoryDedicatedRequirements *dedicated = CHAIN_FIND_OUT(
        requirements->pNext, VkMemoryDedicatedRequirements, MEMORY_DEDICATED_REQUIREMENTS);
    if (dedicated && !has_foreign_types(image) &&
        (image->shared || image_metal_types(device, image)))
        dedicated->prefersDedicatedAllocation = dedicated->requiresDedicatedAllocation =
            (image_metal_types(device, image) & TEXTURE_HANDLE_TYPE) != 0;
}

void hook_GetImageMemoryRequirements(VkDevice handle, VkImage image_handle,
                                     VkMemoryRequirements *requirements)
{
    struct device *device = device_of(handle);
    const struct image *image = find_image(device, image_handle);
    if (image && image->shared) {
        *requirements = image->shared->requirements[0];
        return;
    }
    device->next.GetImageMemoryRequirements(handle, image_handle, requirements);
    if (image)
        adjust(device, image, 0, requirements);
}

void hook_GetImageMemoryRequirements2(VkDevice handle, const VkImageMemoryRequirementsInfo2 *info,
                                      VkMemoryRequirements2 *requirements)
{
    struct device *device = device_of(handle);
    const struct image *image = find_image(device, info->image);
    if (!image || !image->shared || has_foreign_types(image))
        device->next.GetImageMemoryRequirements2(handle, info, requirements);
    if (!image)
        return;
    const VkImagePlaneMemoryRequirementsInfo *plane = CHAIN_FIND(
        info->pNext, VkImagePlaneMemoryRequirementsInfo, IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO);
    const uint32_t binding =
        plane ? plane_of_aspect(plane->planeAspect) % image_binding_count(image) : 0;
    if (image->shared)
        requirements->memoryRequirements = image->shared->requirements[binding];
    else
        adjust(device, image, binding, &requirements->memoryRequirements);
    adjust_dedication(device, image, requirements);
}

/* An image that is only asked about. It must not move once made. */
struct imagined {
    struct image image;
    struct shared_image shared;
    struct image_plan plan;
    struct driver_image_info below;
};

/* Finish its plan's `creation` even when this fails. */
static bool imagine(struct imagined *imagined, struct device *device, const char *name,
                    const VkImageCreateInfo *info)
{
    const struct call call = call_on(device, name);
    struct image *image = &imagined->image;
    const struct image_plan *plan = &imagined->plan;
    *imagined = (struct imagined){.image.object.kind = OBJECT_IMAGE};
    if (image_plan_init(&imagined->plan, image, &call, info) != VK_SUCCESS)
        return false;
    if (plan->is_shared) {
        shared_image_init(&imagined->shared, image, plan->placement, plan->storage_kind);
        if (plan->creation.texture || (plan->creation.surface && plan->creation.surface->ioSurface))
            imagined->shared.origin = STORAGE_IMPORTED_TEXTURES;
        image->shared = &imagined->shared;
        backing_plan_image(device, image);
    }
    driver_image_describe(&imagined->below, image, &plan->asked);
    return true;
}

void hook_GetDeviceImageMemoryRequirements(VkDevice handle,
                                           const VkDeviceImageMemoryRequirements *info,
                                           VkMemoryRequirements2 *requirements)
{
    struct device *device = device_of(handle);
    struct imagined imagined;
    const struct image *image = &imagined.image;
    VkMemoryRequirements driver[MAX_PLANES] = {0}, program[MAX_PLANES] = {0};
    VkDeviceImageMemoryRequirements below = *info;
    below.pCreateInfo = &imagined.below.info;
    if (!imagine(&imagined, device, "vkGetDeviceImageMemoryRequirements", info->pCreateInfo)) {
        requirements->memoryRequirements = program[0];
    } else if (!image->shared) {
        device->next.GetDeviceImageMemoryRequirements(handle, &below, requirements);
        adjust(device, image, 0, &requirements->memoryRequirements);
    } else {
        for (uint32_t binding = 0; binding < image_driver_binding_count(image); binding++) {
            if (image_form_is_disjoint(image))
                below.planeAspect = plane_aspect(binding);
            device->next.GetDeviceImageMemoryRequirements(handle, &below, requirements);
            driver[binding] = requirements->memoryRequirements;
        }
        translate(device, image, driver, program);
        requirements->memoryRequirements =
            program[image_binding_count(image) > 1 ? plane_of_aspect(info->planeAspect) : 0];
    }
    adjust_dedication(device, image, requirements);
    creation_finish(&imagined.plan.creation);
}

void hook_GetDeviceImageSparseMemoryRequirements(VkDevice handle,
                                                 const VkDeviceImageMemoryRequirements *info,
                                                 uint32_t *count,
                                                 VkSparseImageMemoryRequirements2 *requirements)
{
    struct device *device = device_of(handle);
    struct imagined imagined;
    VkDeviceImageMemoryRequirements below = *info;
    below.pCreateInfo = &imagined.below.info;
    if (imagine(&imagined, device, "vkGetDeviceImageSparseMemoryRequirements", info->pCreateInfo) &&
        (imagined.image.kind.flags & VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT))
        device->next.GetDeviceImageSparseMemoryRequirements(handle, &below, count, requirements);
    else
        *count = 0;
    creation_finish(&imagined.plan.creation);
}

void hook_GetDeviceImageSubresourceLayout(VkDevice handle, const VkDeviceImageSubresourceInfo *info,
                                          VkSubresourceLayout2 *layout)
{
    struct device *device = device_of(handle);
    struct imagined imagined;
    VkDeviceImageSubresourceInfo below = *info;
    below.pCreateInfo = &imagined.below.info;
    if (imagine(&imagined, device, "vkGetDeviceImageSubresourceLayout", info->pCreateInfo))
        device->next.GetDeviceImageSubresourceLayout(handle, &below, layout);
    else
        layout->subresourceLayout = (VkSubresourceLayout){0};
    creation_finish(&imagined.plan.creation);
}
