#include "harness/host_copy.h"

#ifdef VK_VERSION_1_4

void host_transition(struct context *ctx, struct image *image, VkImageLayout layout)
{
    const VkHostImageLayoutTransitionInfo info = {
        VK_STRUCTURE_TYPE_HOST_IMAGE_LAYOUT_TRANSITION_INFO,
        NULL,
        image->handle,
        image->layout,
        layout,
        image_range(image)};
    CHECK_VK(DEVICE_FUNCTION(ctx, vkTransitionImageLayout)(ctx->device, 1, &info));
    image->layout = layout;
}

void host_write(struct context *ctx, const struct image *image, VkBufferImageCopy where,
                struct bytes pixels)
{
    const VkMemoryToImageCopy region = {.sType = VK_STRUCTURE_TYPE_MEMORY_TO_IMAGE_COPY,
                                        .pHostPointer = pixels.data,
                                        .imageSubresource = where.imageSubresource,
                                        .imageOffset = where.imageOffset,
                                        .imageExtent = where.imageExtent};
    const VkCopyMemoryToImageInfo info = {VK_STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INFO,
                                          NULL,
                                          0,
                                          image->handle,
                                          image->layout,
                                          1,
                                          &region};
    CHECK_VK(DEVICE_FUNCTION(ctx, vkCopyMemoryToImage)(ctx->device, &info));
}

struct bytes host_read(struct context *ctx, const struct image *image, struct subresource at)
{
    const struct bytes pixels = bytes_zero(image_size(image, at));
    const VkBufferImageCopy whole = image_region(image, at);
    const VkImageToMemoryCopy region = {.sType = VK_STRUCTURE_TYPE_IMAGE_TO_MEMORY_COPY,
                                        .pHostPointer = pixels.data,
                                        .imageSubresource = whole.imageSubresource,
                                        .imageExtent = whole.imageExtent};
    const VkCopyImageToMemoryInfo info = {VK_STRUCTURE_TYPE_COPY_IMAGE_TO_MEMORY_INFO,
                                          NULL,
                                          0,
                                          image->handle,
                                          image->layout,
                                          1,
                                          &region};
    CHECK_VK(DEVICE_FUNCTION(ctx, vkCopyImageToMemory)(ctx->device, &info));
    return pixels;
}

void host_copy(struct context *ctx, const struct image *from, const struct image *to,
               struct subresource at)
{
    const VkBufferImageCopy whole = image_region(from, at);
    const VkImageCopy2 region = {.sType = VK_STRUCTURE_TYPE_IMAGE_COPY_2,
                                 .srcSubresource = whole.imageSubresource,
                                 .dstSubresource = whole.imageSubresource,
                                 .extent = whole.imageExtent};
    const VkCopyImageToImageInfo info = {VK_STRUCTURE_TYPE_COPY_IMAGE_TO_IMAGE_INFO,
                                         NULL,
                                         0,
                                         from->handle,
                                         from->layout,
                                         to->handle,
                                         to->layout,
                                         1,
                                         &region};
    CHECK_VK(DEVICE_FUNCTION(ctx, vkCopyImageToImage)(ctx->device, &info));
}

#endif
