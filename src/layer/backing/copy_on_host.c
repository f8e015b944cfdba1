/* The copy backing's loads and stores around vkCopyMemoryToImage and its kin. */
#include "backing/backings.h"
#include "backing/copier.h"
#include "backing/copy.h"
#include "backing/transfers.h"

static VkResult read_driver(const struct device *device, const struct image *image,
                            const struct region *region, VkImageLayout layout, uint8_t *bytes)
{
    const VkImageToMemoryCopy copy = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_TO_MEMORY_COPY,
        .pHostPointer = bytes,
        .imageSubresource = {region->part.aspect, region->level, region->layer, 1},
        .imageOffset = region->box.offset,
        .imageExtent = region->box.extent,
    };
    const VkCopyImageToMemoryInfo info = {VK_STRUCTURE_TYPE_COPY_IMAGE_TO_MEMORY_INFO,
                                          NULL,
                                          0,
                                          OBJECT_HANDLE(VkImage, image),
                                          layout,
                                          1,
                                          &copy};
    return device->next.CopyImageToMemory(device->handle, &info);
}

static VkResult write_driver(const struct device *device, const struct image *image,
                             const struct region *region, VkImageLayout layout,
                             const uint8_t *bytes)
{
    const VkMemoryToImageCopy copy = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_TO_IMAGE_COPY,
        .pHostPointer = bytes,
        .imageSubresource = {region->part.aspect, region->level, region->layer, 1},
        .imageOffset = region->box.offset,
        .imageExtent = region->box.extent,
    };
    const VkCopyMemoryToImageInfo info = {VK_STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INFO,
                                          NULL,
                                          0,
                                          OBJECT_HANDLE(VkImage, image),
                                          layout,
                                          1,
                                          &copy};
    return device->next.CopyMemoryToImage(device->handle, &info);
}

static VkResult copy_region(struct device *device, struct image *image, const struct region *region,
                            VkImageLayout layout, enum direction direction, vkmtl_buffer *buffer)
{
    const struct shape shape = region_shape(region);
    const struct rows texels = rows_packed(vkmtl_buffer_contents(buffer), shape);
    const bool merges = image->shared->copy_method == COPY_MERGING;
    const VkResult result = direction == TO_STORAGE || merges
                                ? read_driver(device, image, region, layout, texels.bytes)
                                : VK_SUCCESS;
    if (result != VK_SUCCESS)
        return result;

    struct copier copier = {.device = device};
    if (direction == TO_STORAGE || !merges)
        copier_add(&copier, direction, image, region, buffer, 0);
    else if (!merge_with_storage(device, image, region, texels, false))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (!copier_flush(&copier))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (direction == FROM_STORAGE)
        return write_driver(device, image, region, layout, texels.bytes);
    if (merges)
        rows_copy(region_in_snapshot(image, region, image->shared->snapshot), texels, shape);
    return VK_SUCCESS;
}

static VkResult copy_through_buffer(struct device *device, struct image *image,
                                    const struct region *region, VkImageLayout layout,
                                    enum direction direction)
{
    vkmtl_buffer *buffer = vkmtl_device_new_buffer(device->metal, region_size(region),
                                                   VKMTL_RESOURCE_STORAGE_MODE_SHARED);
    /* The program's threads may copy parts of one image at once, and share its snapshot. */
    pthread_mutex_lock(&device->backings->mapping_lock);
    const VkResult result = buffer ? copy_region(device, image, region, layout, direction, buffer)
                                   : VK_ERROR_OUT_OF_HOST_MEMORY;
    pthread_mutex_unlock(&device->backings->mapping_lock);
    vkmtl_release(buffer);
    return result;
}

VkResult copy_load_on_host(struct device *device, struct image *image, const struct region *region,
                           VkImageLayout layout)
{
    return copy_through_buffer(device, image, region, layout, FROM_STORAGE);
}

VkResult copy_store_on_host(struct device *device, struct image *image, const struct region *region,
                            VkImageLayout layout)
{
    return copy_through_buffer(device, image, region, layout, TO_STORAGE);
}
