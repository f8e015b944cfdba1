/* The host's own copies and layout transitions: VK_EXT_host_image_copy. */
#include <string.h>

#include "backing/backings.h"
#include "backing/copy.h"
#include "backing/mapped_image.h"
#include "backing/transfers.h"
#include "core/subresource.h"

/* One image of a copy. */
struct side {
    struct device *device;
    struct image *image; /* NULL unless Metal can see it. */
    VkImageLayout layout;
    bool is_written;
};

static void lock_surfaces(const struct side *side,
                          bool (*action)(vkmtl_iosurface *, vkmtl_iosurface_lock_options,
                                         uint32_t *))
{
    for (uint32_t i = 0;
         side->image && !image_is_transferred(side->image) && i < side->image->plane_count; i++) {
        vkmtl_iosurface *surface = side->image->shared->planes[i].surface;
        if (surface)
            (void)action(surface, side->is_written ? 0 : VKMTL_IOSURFACE_LOCK_READ_ONLY, NULL);
    }
}

static struct side side_begin(struct device *device, VkImage handle, VkImageLayout layout,
                              bool is_written)
{
    struct image *image = find_image(device, handle);
    const bool is_seen = image && image_has_storage(image) && !image->shared->is_dormant;
    const struct side side = {device, is_seen ? image : NULL, layout, is_written};
    if (is_seen)
        (void)mapped_image_merge(device, image);
    lock_surfaces(&side, vkmtl_iosurface_lock);
    return side;
}

static VkResult side_end(const struct side *side, VkResult result)
{
    lock_surfaces(side, vkmtl_iosurface_unlock);
    const bool is_merged =
        !side->image || !side->is_written || mapped_image_merge(side->device, side->image);
    return result == VK_SUCCESS && !is_merged ? VK_ERROR_OUT_OF_HOST_MEMORY : result;
}

/* Loads a box that is about to be read, or stores one that was written. */
static VkResult transfer(const struct side *side, VkImageSubresourceLayers layers, struct box box)
{
    struct image *image = side->image;
    if (!image || !image_is_transferred(image))
        return VK_SUCCESS;
    VkResult result = VK_SUCCESS;
    SUBRESOURCE_FOR_EACH (walk, side->device, image, range_of_layers(layers)) {
        for (uint32_t parts = walk.parts; result == VK_SUCCESS && parts; parts &= parts - 1) {
            struct region region = region_whole(image, (uint32_t)__builtin_ctz(parts),
                                                layers.mipLevel, walk.index % image->layers);
            region.box = box_clip(box, region.box.extent);
            if (box_volume(&region.box))
                result = (side->is_written ? copy_store_on_host : copy_load_on_host)(
                    side->device, image, &region, side->layout);
        }
    }
    return result;
}

VkResult hook_CopyMemoryToImage(VkDevice handle, const VkCopyMemoryToImageInfo *info)
{
    struct device *device = device_of(handle);
    const struct side to = side_begin(device, info->dstImage, info->dstImageLayout, true);
    VkResult result = device->next.CopyMemoryToImage(handle, info);
    for (uint32_t i = 0; result == VK_SUCCESS && i < info->regionCount; i++) {
        const VkMemoryToImageCopy *region = &info->pRegions[i];
        result = transfer(&to, region->imageSubresource,
                          (struct box){region->imageOffset, region->imageExtent});
    }
    return side_end(&to, result);
}

VkResult hook_CopyImageToMemory(VkDevice handle, const VkCopyImageToMemoryInfo *info)
{
    struct device *device = device_of(handle);
    const struct side from = side_begin(device, info->srcImage, info->srcImageLayout, false);
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < info->regionCount; i++) {
        const VkImageToMemoryCopy *region = &info->pRegions[i];
        result = transfer(&from, region->imageSubresource,
                          (struct box){region->imageOffset, region->imageExtent});
    }
    return side_end(&from,
                    result == VK_SUCCESS ? device->next.CopyImageToMemory(handle, info) : result);
}

static VkResult relay_region(const struct device *device, const VkCopyImageToImageInfo *info,
                             const VkImageCopy2 *asked, const struct region *from)
{
    void *bytes =
        host_alloc(device->callbacks, region_size(from), VK_SYSTEM_ALLOCATION_SCOPE_COMMAND);
    if (!bytes)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const VkImageSubresourceLayers *source = &asked->srcSubresource,
                                   *target = &asked->dstSubresource;
    const VkImageToMemoryCopy out = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_TO_MEMORY_COPY,
        .pHostPointer = bytes,
        .imageSubresource = {from->part.aspect, from->level, from->layer, 1},
        .imageOffset = asked->srcOffset,
        .imageExtent = asked->extent};
    const VkMemoryToImageCopy in = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_TO_IMAGE_COPY,
        .pHostPointer = bytes,
        .imageSubresource = {source->aspectMask == target->aspectMask ? from->part.aspect
                                                                      : target->aspectMask,
                             target->mipLevel,
                             target->baseArrayLayer + from->layer - source->baseArrayLayer, 1},
        .imageOffset = asked->dstOffset,
        .imageExtent = asked->extent};
    const VkCopyImageToMemoryInfo read = {VK_STRUCTURE_TYPE_COPY_IMAGE_TO_MEMORY_INFO,
                                          NULL,
                                          0,
                                          info->srcImage,
                                          info->srcImageLayout,
                                          1,
                                          &out};
    const VkCopyMemoryToImageInfo write = {VK_STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INFO,
                                           NULL,
                                           0,
                                           info->dstImage,
                                           info->dstImageLayout,
                                           1,
                                           &in};
    VkResult result = device->next.CopyImageToMemory(device->handle, &read);
    if (result == VK_SUCCESS)
        result = device->next.CopyMemoryToImage(device->handle, &write);
    host_free(bytes);
    return result;
}

/* The driver copies only between images that it made alike, and sharing may have changed one. */
static VkResult relay_through_memory(const struct device *device, const struct image *source,
                                     const VkCopyImageToImageInfo *info)
{
    VkResult result = VK_SUCCESS;
    for (const VkImageCopy2 *asked = info->pRegions; asked < info->pRegions + info->regionCount;
         asked++) {
        SUBRESOURCE_FOR_EACH (walk, device, source, range_of_layers(asked->srcSubresource)) {
            for (uint32_t parts = walk.parts; result == VK_SUCCESS && parts; parts &= parts - 1) {
                struct region from =
                    region_whole(source, (uint32_t)__builtin_ctz(parts),
                                 asked->srcSubresource.mipLevel, walk.index % source->layers);
                from.box = (struct box){asked->srcOffset, asked->extent};
                result = relay_region(device, info, asked, &from);
            }
        }
    }
    return result;
}

VkResult hook_CopyImageToImage(VkDevice handle, const VkCopyImageToImageInfo *info)
{
    struct device *device = device_of(handle);
    const struct image *source = find_image(device, info->srcImage),
                       *target = find_image(device, info->dstImage);
    const bool are_unlike = source && target && source->format &&
                            memcmp(&source->form, &target->form, sizeof(source->form)) != 0;
    const struct side from = side_begin(device, info->srcImage, info->srcImageLayout, false),
                      to = side_begin(device, info->dstImage, info->dstImageLayout, true);
    const VkImageCopy2 *end = info->pRegions + info->regionCount;
    VkResult result = VK_SUCCESS;
    for (const VkImageCopy2 *region = info->pRegions; result == VK_SUCCESS && region < end;
         region++)
        result = transfer(&from, region->srcSubresource,
                          (struct box){region->srcOffset, region->extent});
    if (result == VK_SUCCESS)
        result = are_unlike ? relay_through_memory(device, source, info)
                            : device->next.CopyImageToImage(handle, info);
    for (const VkImageCopy2 *region = info->pRegions; result == VK_SUCCESS && region < end;
         region++)
        result = transfer(
            &to, region->dstSubresource,
            (struct box){region->dstOffset, image_copy_extent(source, target, region->extent)});
    return side_end(&from, side_end(&to, result));
}

static void note_transition(struct device *device, struct image *image,
                            const VkHostImageLayoutTransitionInfo *made)
{
    pthread_mutex_lock(&device->backings->follow_lock);
    if (transition_splits_planes(image, made->subresourceRange))
        image_split_plane_layouts(image);
    image_set_layouts(device, image, made->subresourceRange, made->newLayout);
    if (made->oldLayout == VK_IMAGE_LAYOUT_UNDEFINED && image_is_transferred(image) &&
        !image->shared->is_dormant) {
        SUBRESOURCE_FOR_EACH (walk, device, image, made->subresourceRange)
            write_hints_doubt(image, walk.parts, walk.index / image->layers % image->levels,
                              walk.index % image->layers);
    }
    pthread_mutex_unlock(&device->backings->follow_lock);
}

VkResult hook_TransitionImageLayout(VkDevice handle, uint32_t count,
                                    const VkHostImageLayoutTransitionInfo *infos)
{
    struct device *device = device_of(handle);
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < count; i++) {
        struct image *image = find_image(device, infos[i].image);
        VkHostImageLayoutTransitionInfo below = infos[i];
        if (image && layout_is_initial(below.oldLayout) && image_lost_initial_layout(image))
            below.oldLayout = VK_IMAGE_LAYOUT_UNDEFINED;
        result = device->next.TransitionImageLayout(handle, 1, &below);
        if (image && result == VK_SUCCESS)
            note_transition(device, image, &below);
    }
    return result;
}
