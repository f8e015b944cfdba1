#include "images/detour.h"

#include "images/barrier.h"

static const VkImageSubresourceLayers color = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
                                               .layerCount = 1};

static void stand_in_finish(const struct stand_in *stand_in, struct device *device)
{
    device->next.DestroyImage(device->handle, stand_in->image, device->callbacks);
    device->next.FreeMemory(device->handle, stand_in->memory, device->callbacks);
}

void stand_ins_clear(struct stand_ins *stand_ins, struct device *device)
{
    ARRAY_FOR_EACH (stand_in, &stand_ins->all)
        stand_in_finish(stand_in, device);
    ARRAY_FINISH(&stand_ins->all);
}

static VkResult stand_in_init(struct stand_in *stand_in, struct device *device,
                              const struct image *image)
{
    const VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = image->format,
        .extent = image->extent,
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
    };
    *stand_in = (struct stand_in){.original = OBJECT_HANDLE(VkImage, image)};
    VkResult result =
        device->next.CreateImage(device->handle, &info, device->callbacks, &stand_in->image);
    if (result != VK_SUCCESS)
        return result;
    VkMemoryRequirements needs;
    device->next.GetImageMemoryRequirements(device->handle, stand_in->image, &needs);
    result = allocate_driver_memory(device, &needs, &stand_in->memory);
    if (result == VK_SUCCESS)
        result = device->next.BindImageMemory(device->handle, stand_in->image, stand_in->memory, 0);
    if (result != VK_SUCCESS)
        stand_in_finish(stand_in, device);
    return result;
}

static VkResult find_stand_in(struct device *device, struct stand_ins *stand_ins,
                              const struct image *image, VkImage *found)
{
    ARRAY_FOR_EACH (stand_in, &stand_ins->all) {
        *found = stand_in->image;
        if (stand_in->original == OBJECT_HANDLE(VkImage, image))
            return VK_SUCCESS;
    }
    if (!ARRAY_RESERVE(device->callbacks, &stand_ins->all, 1U))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    struct stand_in *added = &stand_ins->all.items[stand_ins->all.count];
    const VkResult result = stand_in_init(added, device, image);
    stand_ins->all.count += result == VK_SUCCESS;
    *found = added->image;
    return result;
}

/* Every barrier here is full: the program's may name the blit or resolve stage and not
 * the copy's. */
VkResult detour_begin(struct detour *detour, struct device *device, struct stand_ins *stand_ins,
                      VkCommandBuffer commands, VkImage handle, VkImageLayout layout, bool is_read)
{
    *detour = (struct detour){.image = handle, .layout = layout};
    const struct image *image = find_image(device, handle);
    if (!image || !image->needs_detour)
        return VK_SUCCESS;
    VkImage stand_in = VK_NULL_HANDLE;
    const VkResult result = find_stand_in(device, stand_ins, image, &stand_in);
    if (result != VK_SUCCESS)
        return result;
    *detour = (struct detour){handle, layout, stand_in, VK_IMAGE_LAYOUT_GENERAL};
    const VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
    const VkImageMemoryBarrier fresh =
        full_transition(stand_in, range, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
    record_full_barrier(device, commands, 1, &fresh);
    if (is_read) {
        const VkImageCopy whole = {
            .srcSubresource = color, .dstSubresource = color, .extent = image->extent};
        device->next.CmdCopyImage(commands, handle, layout, stand_in, VK_IMAGE_LAYOUT_GENERAL, 1,
                                  &whole);
        record_full_barrier(device, commands, 0, NULL);
    }
    return VK_SUCCESS;
}

void detour_return(const struct detour *detour, struct device *device, VkCommandBuffer commands,
                   VkOffset3D offset, VkExtent3D extent)
{
    if (!detour->original || !extent.width || !extent.height)
        return;
    const VkImageCopy box = {color, offset, color, offset, extent};
    record_full_barrier(device, commands, 0, NULL);
    device->next.CmdCopyImage(commands, detour->image, detour->layout, detour->original,
                              detour->original_layout, 1, &box);
    record_full_barrier(device, commands, 0, NULL);
}
