/* Clears, copies, blits and resolves. */
#include <stdlib.h>

#include "core/subresource.h"
#include "recording/command_buffer.h"
#include "util/numbers.h"

/* One image of a command. */
struct side {
    struct command_buffer *commands; /* NULL when there is nothing to use. */
    const struct image *image;
    VkImageLayout layout;
};

static inline struct side side_of(const struct device *device, VkCommandBuffer commands,
                                  VkImage handle, VkImageLayout layout)
{
    const struct image *image = MAY_BE_WATCHED(device, handle) ? find_image(device, handle) : NULL;
    return (struct side){image_is_followed(image) ? find_command_buffer(device, commands) : NULL,
                         image, layout};
}

static void follow_range(const struct side *side, enum use_kind kind, VkImageSubresourceRange range,
                         struct box box)
{
    if (!side->commands)
        return;
    struct use use = use_of_image(side->image, kind, side->layout, range);
    use.box = box;
    command_buffer_add_use(side->commands, use);
}

static void follow_read(const struct side *side, VkImageSubresourceLayers layers)
{
    follow_range(side, USE_READ, range_of_layers(layers), WHOLE_BOX);
}

static void follow_write(const struct side *side, VkImageSubresourceLayers layers, struct box box)
{
    follow_range(side, USE_OVERWRITE, range_of_layers(layers), box);
}

static void follow_clears(const struct device *device, VkCommandBuffer commands, VkImage image,
                          VkImageLayout layout, uint32_t count,
                          const VkImageSubresourceRange *ranges)
{
    const struct side to = side_of(device, commands, image, layout);
    for (uint32_t i = 0; to.commands && i < count; i++)
        follow_range(&to, USE_OVERWRITE, ranges[i], WHOLE_BOX);
}

void hook_CmdClearColorImage(VkCommandBuffer commands, VkImage image, VkImageLayout layout,
                             const VkClearColorValue *color, uint32_t count,
                             const VkImageSubresourceRange *ranges)
{
    const struct device *device = device_of(commands);
    follow_clears(device, commands, image, layout, count, ranges);
    device->next.CmdClearColorImage(commands, image, layout, color, count, ranges);
}

void hook_CmdClearDepthStencilImage(VkCommandBuffer commands, VkImage image, VkImageLayout layout,
                                    const VkClearDepthStencilValue *value, uint32_t count,
                                    const VkImageSubresourceRange *ranges)
{
    const struct device *device = device_of(commands);
    follow_clears(device, commands, image, layout, count, ranges);
    device->next.CmdClearDepthStencilImage(commands, image, layout, value, count, ranges);
}

void hook_CmdCopyBufferToImage(VkCommandBuffer commands, VkBuffer buffer, VkImage image,
                               VkImageLayout layout, uint32_t count,
                               const VkBufferImageCopy *regions)
{
    const struct device *device = device_of(commands);
    const struct side to = side_of(device, commands, image, layout);
    for (uint32_t i = 0; to.commands && i < count; i++)
        follow_write(&to, regions[i].imageSubresource,
                     (struct box){regions[i].imageOffset, regions[i].imageExtent});
    device->next.CmdCopyBufferToImage(commands, buffer, image, layout, count, regions);
}

void hook_CmdCopyBufferToImage2(VkCommandBuffer commands, const VkCopyBufferToImageInfo2 *info)
{
    const struct device *device = device_of(commands);
    const struct side to = side_of(device, commands, info->dstImage, info->dstImageLayout);
    const VkBufferImageCopy2 *regions = info->pRegions;
    for (uint32_t i = 0; to.commands && i < info->regionCount; i++)
        follow_write(&to, regions[i].imageSubresource,
                     (struct box){regions[i].imageOffset, regions[i].imageExtent});
    device->next.CmdCopyBufferToImage2(commands, info);
}

void hook_CmdCopyImageToBuffer(VkCommandBuffer commands, VkImage image, VkImageLayout layout,
                               VkBuffer buffer, uint32_t count, const VkBufferImageCopy *regions)
{
    const struct device *device = device_of(commands);
    const struct side from = side_of(device, commands, image, layout);
    for (uint32_t i = 0; from.commands && i < count; i++)
        follow_read(&from, regions[i].imageSubresource);
    device->next.CmdCopyImageToBuffer(commands, image, layout, buffer, count, regions);
}

void hook_CmdCopyImageToBuffer2(VkCommandBuffer commands, const VkCopyImageToBufferInfo2 *info)
{
    const struct device *device = device_of(commands);
    const struct side from = side_of(device, commands, info->srcImage, info->srcImageLayout);
    for (uint32_t i = 0; from.commands && i < info->regionCount; i++)
        follow_read(&from, info->pRegions[i].imageSubresource);
    device->next.CmdCopyImageToBuffer2(commands, info);
}

/* Each region has a layout of its own. */
static const struct device *follow_addressed(VkCommandBuffer commands,
                                             const VkCopyDeviceMemoryImageInfoKHR *info,
                                             enum use_kind kind)
{
    const struct device *device = device_of(commands);
    struct side side = side_of(device, commands, info->image, VK_IMAGE_LAYOUT_UNDEFINED);
    for (uint32_t i = 0; side.commands && i < info->regionCount; i++) {
        const VkDeviceMemoryImageCopyKHR *region = &info->pRegions[i];
        side.layout = region->imageLayout;
        follow_range(&side, kind, range_of_layers(region->imageSubresource),
                     (struct box){region->imageOffset, region->imageExtent});
    }
    return device;
}

void hook_CmdCopyMemoryToImageKHR(VkCommandBuffer commands,
                                  const VkCopyDeviceMemoryImageInfoKHR *info)
{
    follow_addressed(commands, info, USE_OVERWRITE)->next.CmdCopyMemoryToImageKHR(commands, info);
}

void hook_CmdCopyImageToMemoryKHR(VkCommandBuffer commands,
                                  const VkCopyDeviceMemoryImageInfoKHR *info)
{
    follow_addressed(commands, info, USE_READ)->next.CmdCopyImageToMemoryKHR(commands, info);
}

void hook_CmdCopyMemoryToImageIndirectKHR(VkCommandBuffer commands,
                                          const VkCopyMemoryToImageIndirectInfoKHR *info)
{
    const struct device *device = device_of(commands);
    const struct side to = side_of(device, commands, info->dstImage, info->dstImageLayout);
    /* Its boxes are in the device's memory. */
    for (uint32_t i = 0; to.commands && i < info->copyCount; i++)
        follow_range(&to, USE_STORAGE, range_of_layers(info->pImageSubresources[i]), WHOLE_BOX);
    device->next.CmdCopyMemoryToImageIndirectKHR(commands, info);
}

/* A command between two images. */
struct pair {
    struct device *device;
    VkCommandBuffer commands;
    struct side from, to;
    struct blit_proxy source, target;
};

static struct pair pair_of(VkCommandBuffer commands, VkImage from, VkImageLayout from_layout,
                           VkImage to, VkImageLayout to_layout)
{
    struct device *device = device_of(commands);
    return (struct pair){
        device,
        commands,
        side_of(device, commands, from, from_layout),
        side_of(device, commands, to, to_layout),
        {.image = from, .layout = from_layout},
        {.image = to, .layout = to_layout},
    };
}

static void follow_copy(const struct pair *pair, VkImageSubresourceLayers from,
                        VkImageSubresourceLayers to, VkOffset3D offset, VkExtent3D extent)
{
    follow_read(&pair->from, from);
    if (pair->to.commands)
        follow_write(
            &pair->to, to,
            (struct box){offset, image_copy_extent(find_image(pair->device, pair->source.image),
                                                   pair->to.image, extent)});
}

void hook_CmdCopyImage(VkCommandBuffer commands, VkImage from, VkImageLayout from_layout,
                       VkImage to, VkImageLayout to_layout, uint32_t count,
                       const VkImageCopy *regions)
{
    const struct pair pair = pair_of(commands, from, from_layout, to, to_layout);
    for (const VkImageCopy *region = regions; region < regions + count; region++)
        follow_copy(&pair, region->srcSubresource, region->dstSubresource, region->dstOffset,
                    region->extent);
    pair.device->next.CmdCopyImage(commands, from, from_layout, to, to_layout, count, regions);
}

void hook_CmdCopyImage2(VkCommandBuffer commands, const VkCopyImageInfo2 *info)
{
    const struct pair pair = pair_of(commands, info->srcImage, info->srcImageLayout, info->dstImage,
                                     info->dstImageLayout);
    for (const VkImageCopy2 *region = info->pRegions; region < info->pRegions + info->regionCount;
         region++)
        follow_copy(&pair, region->srcSubresource, region->dstSubresource, region->dstOffset,
                    region->extent);
    pair.device->next.CmdCopyImage2(commands, info);
}

/* False when the command cannot be recorded; the command buffer then fails at its end. */
static bool begin_proxies(struct pair *pair)
{
    const bool needs_one = (pair->from.image && pair->from.image->form.needs_blit_proxy) ||
                           (pair->to.image && pair->to.image->form.needs_blit_proxy);
    struct command_buffer *commands =
        needs_one ? find_command_buffer(pair->device, pair->commands) : NULL;
    if (!commands)
        return true;
    /* The target first: within one image, a new proxy must not follow the source's copy. */
    VkResult result =
        blit_proxy_begin(&pair->target, pair->device, &commands->proxy_images, pair->commands,
                         pair->target.image, pair->target.layout, false);
    if (result == VK_SUCCESS)
        result = blit_proxy_begin(&pair->source, pair->device, &commands->proxy_images,
                                  pair->commands, pair->source.image, pair->source.layout, true);
    if (result != VK_SUCCESS)
        commands->failure = result;
    return result == VK_SUCCESS;
}

static void finish_region(const struct pair *pair, VkImageSubresourceLayers from,
                          VkImageSubresourceLayers to, struct box box)
{
    follow_read(&pair->from, from);
    follow_write(&pair->to, to, box);
    blit_proxy_return(&pair->target, pair->device, pair->commands, box.offset, box.extent);
}

static struct box box_between(const VkOffset3D corners[2])
{
    const VkOffset3D one = corners[0], other = corners[1];
    return (struct box){
        {MIN(one.x, other.x), MIN(one.y, other.y), MIN(one.z, other.z)},
        {(uint32_t)abs(one.x - other.x), (uint32_t)abs(one.y - other.y),
         (uint32_t)abs(one.z - other.z)},
    };
}

#define TAKE_PROXIES(info, pair)                                                                   \
    ((info).srcImage = (pair).source.image, (info).srcImageLayout = (pair).source.layout,          \
     (info).dstImage = (pair).target.image, (info).dstImageLayout = (pair).target.layout)

void hook_CmdBlitImage(VkCommandBuffer commands, VkImage from, VkImageLayout from_layout,
                       VkImage to, VkImageLayout to_layout, uint32_t count,
                       const VkImageBlit *regions, VkFilter filter)
{
    struct pair pair = pair_of(commands, from, from_layout, to, to_layout);
    if (!begin_proxies(&pair))
        return;
    pair.device->next.CmdBlitImage(commands, pair.source.image, pair.source.layout,
                                   pair.target.image, pair.target.layout, count, regions, filter);
    for (const VkImageBlit *region = regions; region < regions + count; region++)
        finish_region(&pair, region->srcSubresource, region->dstSubresource,
                      box_between(region->dstOffsets));
}

void hook_CmdBlitImage2(VkCommandBuffer commands, const VkBlitImageInfo2 *info)
{
    struct pair pair = pair_of(commands, info->srcImage, info->srcImageLayout, info->dstImage,
                               info->dstImageLayout);
    if (!begin_proxies(&pair))
        return;
    VkBlitImageInfo2 below = *info;
    TAKE_PROXIES(below, pair);
    pair.device->next.CmdBlitImage2(commands, &below);
    for (const VkImageBlit2 *region = info->pRegions; region < info->pRegions + info->regionCount;
         region++)
        finish_region(&pair, region->srcSubresource, region->dstSubresource,
                      box_between(region->dstOffsets));
}

void hook_CmdResolveImage(VkCommandBuffer commands, VkImage from, VkImageLayout from_layout,
                          VkImage to, VkImageLayout to_layout, uint32_t count,
                          const VkImageResolve *regions)
{
    struct pair pair = pair_of(commands, from, from_layout, to, to_layout);
    if (!begin_proxies(&pair))
        return;
    pair.device->next.CmdResolveImage(commands, from, from_layout, pair.target.image,
                                      pair.target.layout, count, regions);
    for (const VkImageResolve *region = regions; region < regions + count; region++)
        finish_region(&pair, region->srcSubresource, region->dstSubresource,
                      (struct box){region->dstOffset, region->extent});
}

void hook_CmdResolveImage2(VkCommandBuffer commands, const VkResolveImageInfo2 *info)
{
    struct pair pair = pair_of(commands, info->srcImage, info->srcImageLayout, info->dstImage,
                               info->dstImageLayout);
    if (!begin_proxies(&pair))
        return;
    VkResolveImageInfo2 below = *info;
    TAKE_PROXIES(below, pair);
    pair.device->next.CmdResolveImage2(commands, &below);
    for (const VkImageResolve2 *region = info->pRegions;
         region < info->pRegions + info->regionCount; region++)
        finish_region(&pair, region->srcSubresource, region->dstSubresource,
                      (struct box){region->dstOffset, region->extent});
}
