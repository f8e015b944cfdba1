/* vkBindImageMemory and its second form. */
#include "backing/host_alias.h"
#include "util/chain.h"

VkResult hook_BindImageMemory(VkDevice handle, VkImage image_handle, VkDeviceMemory memory,
                              VkDeviceSize offset)
{
    struct device *device = device_of(handle);
    struct image *image = find_image(device, image_handle);
    if (image && image->sharing) {
        const struct call call = call_on(device, "vkBindImageMemory");
        return image_bind(&call, image, 0, find_memory(device, memory), offset);
    }
    const VkResult result = image_translate_binding(device, image, 0, &memory, &offset);
    return result == VK_SUCCESS ? device->next.BindImageMemory(handle, image_handle, memory, offset)
                                : result;
}

/* Binds a shared image, or adds an ordinary one to `below`. */
static VkResult sort_binding(const struct call *call, const VkBindImageMemoryInfo *info,
                             VkBindImageMemoryInfo *below, uint32_t *below_count)
{
    struct device *device = call->device;
    struct image *image = find_image(device, info->image);
    const VkBindImagePlaneMemoryInfo *plane =
        CHAIN_FIND(info->pNext, VkBindImagePlaneMemoryInfo, BIND_IMAGE_PLANE_MEMORY_INFO);
    const uint32_t binding =
        image && plane ? plane_of_aspect(plane->planeAspect) % image_binding_count(image) : 0;
    VkResult result = VK_SUCCESS;
    if (image && image->sharing) {
        result =
            image_bind(call, image, binding, find_memory(device, info->memory), info->memoryOffset);
    } else {
        VkBindImageMemoryInfo *copy = &below[*below_count];
        *copy = *info;
        result =
            image_translate_binding(device, image, binding, &copy->memory, &copy->memoryOffset);
        *below_count += result == VK_SUCCESS;
    }
    const VkBindMemoryStatus *status =
        CHAIN_FIND(info->pNext, VkBindMemoryStatus, BIND_MEMORY_STATUS);
    if (status)
        *status->pResult = result;
    return result;
}

VkResult hook_BindImageMemory2(VkDevice handle, uint32_t count, const VkBindImageMemoryInfo *infos)
{
    struct device *device = device_of(handle);
    const struct call call = call_on(device, "vkBindImageMemory2");
    /* The planes of a disjoint image must reach the driver in one call. */
    VkBindImageMemoryInfo few[MAX_PLANES];
    VkBindImageMemoryInfo *below = count <= MAX_PLANES
                                       ? few
                                       : host_alloc(device->callbacks, count * sizeof(*below),
                                                    VK_SYSTEM_ALLOCATION_SCOPE_COMMAND);
    if (!below)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    uint32_t below_count = 0;
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; i < count; i++) {
        const VkResult own = sort_binding(&call, &infos[i], below, &below_count);
        result = result == VK_SUCCESS ? own : result;
    }
    const VkResult driver =
        below_count ? device->next.BindImageMemory2(handle, below_count, below) : VK_SUCCESS;
    if (below != few)
        host_free(below);
    return result == VK_SUCCESS ? driver : result;
}
