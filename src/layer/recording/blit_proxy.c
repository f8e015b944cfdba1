#include "recording/blit_proxy.h"

#include "backing/driver_memory.h"
#include "core/own_commands.h"

static const VkImageSubresourceLayers color = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
                                               .layerCount = 1};

static void proxy_image_finish(const struct proxy_image *proxy_image, struct device *device)
{
    device->next.DestroyImage(device->handle, proxy_image->image, device->callbacks);
    device->next.FreeMemory(device->handle, proxy_image->memory, device->callbacks);
}

void proxy_images_clear(struct proxy_images *proxy_images, struct device *device)
{
    ARRAY_FOR_EACH (proxy_image, &proxy_images->all)
        proxy_image_finish(proxy_image, device);
    ARRAY_FINISH(&proxy_images->all);
}

static VkResult proxy_image_init(struct proxy_image *proxy_image, struct device *device,
                                 const struct image *image)
{
    const VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = image->kind.format,
        .extent = image->extent,
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
    };
    *proxy_image = (struct proxy_image){.original = OBJECT_HANDLE(VkImage, image)};
    VkResult result =
        device->next.CreateImage(device->handle, &info, device->callbacks, &proxy_image->image);
    if (result != VK_SUCCESS)
        return result;
    VkMemoryRequirements needs;
    device->next.GetImageMemoryRequirements(device->handle, proxy_image->image, &needs);
    result = driver_memory_allocate(
        device, (struct memory_request){needs.size, needs.memoryTypeBits, NULL, device->callbacks},
        &proxy_image->memory);
    if (result == VK_SUCCESS)
        result = device->next.BindImageMemory(device->handle, proxy_image->image,
                                              proxy_image->memory, 0);
    if (result != VK_SUCCESS)
        proxy_image_finish(proxy_image, device);
    return result;
}

static VkResult find_proxy_image(struct device *device, struct proxy_images *proxy_images,
                                 const struct image *image, VkImage *found)
{
    ARRAY_FOR_EACH (proxy_image, &proxy_images->all) {
        *found = proxy_image->image;
        if (proxy_image->original == OBJECT_HANDLE(VkImage, image))
            return VK_SUCCESS;
    }
    if (!ARRAY_RESERVE(device->callbacks, &proxy_images->all, 1U))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    struct proxy_image *added = &proxy_images->all.items[proxy_images->all.count];
    const VkResult result = proxy_image_init(added, device, image);
    proxy_images->all.count += result == VK_SUCCESS;
    *found = added->image;
    return result;
}

/* Every barrier here is full: the program's may name the blit or resolve stage and not
 * the copy's. */
VkResult blit_proxy_begin(struct blit_proxy *blit_proxy, struct device *device,
                          struct proxy_images *proxy_images, VkCommandBuffer commands,
                          VkImage handle, VkImageLayout layout, bool is_read)
{
    *blit_proxy = (struct blit_proxy){.image = handle, .layout = layout};
    const struct image *image = find_image(device, handle);
    if (!image || !image->form.needs_blit_proxy)
        return VK_SUCCESS;
    VkImage proxy_image = VK_NULL_HANDLE;
    const VkResult result = find_proxy_image(device, proxy_images, image, &proxy_image);
    if (result != VK_SUCCESS)
        return result;
    *blit_proxy = (struct blit_proxy){handle, layout, proxy_image, VK_IMAGE_LAYOUT_GENERAL};
    const VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
    const VkImageMemoryBarrier fresh =
        full_transition(proxy_image, range, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
    record_full_barrier(device, commands, 1, &fresh);
    if (is_read) {
        const VkImageCopy whole = {
            .srcSubresource = color, .dstSubresource = color, .extent = image->extent};
        device->next.CmdCopyImage(commands, handle, layout, proxy_image, VK_IMAGE_LAYOUT_GENERAL, 1,
                                  &whole);
        record_full_barrier(device, commands, 0, NULL);
    }
    return VK_SUCCESS;
}

void blit_proxy_return(const struct blit_proxy *blit_proxy, struct device *device,
                       VkCommandBuffer commands, VkOffset3D offset, VkExtent3D extent)
{
    if (!blit_proxy->original || !extent.width || !extent.height)
        return;
    const VkImageCopy box = {color, offset, color, offset, extent};
    record_full_barrier(device, commands, 0, NULL);
    device->next.CmdCopyImage(commands, blit_proxy->image, blit_proxy->layout, blit_proxy->original,
                              blit_proxy->original_layout, 1, &box);
    record_full_barrier(device, commands, 0, NULL);
}
