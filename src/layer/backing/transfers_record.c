/* The driver's part of a run's copies. */
#include "backing/transfers.h"
#include "core/own_commands.h"

/* Counts the entrance's loads that are left. Returns whether they cover its subresource. */
static bool count_loads(const struct transfer_pass *loads, const struct entrance *entrance,
                        uint32_t *left)
{
    bool covers = true;
    for (uint32_t i = 0; i < entrance->load_count; i++) {
        const struct copy *load = &loads->copies.items[entrance->first_load + i];
        const struct box whole = {
            .extent = image_part_extent(load->image, &load->region.part, load->region.level)};
        covers &= box_volume(&load->region.box) == box_volume(&whole);
        *left += box_volume(&load->region.box) != 0;
    }
    return covers;
}

void transfers_complete_loads(struct transfers *transfers)
{
    struct transfer_pass *loads = &transfers->loads;
    loads->before.count = loads->after.count = 0;
    ARRAY_FOR_EACH (entrance, &transfers->entrances) {
        VkImageMemoryBarrier in = entrance->transition, out = in;
        uint32_t left = 0;
        const bool is_covered = count_loads(loads, entrance, &left);
        if (left) {
            in.newLayout = out.oldLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
            if (is_covered)
                in.oldLayout = VK_IMAGE_LAYOUT_UNDEFINED;
            loads->after.items[loads->after.count++] = out;
        }
        if (left || in.oldLayout != in.newLayout)
            loads->before.items[loads->before.count++] = in;
    }
}

static const struct transfer_buffer *buffer_of(const struct transfers *transfers,
                                               const struct copy *copy)
{
    return copy->is_staged ? &transfers->staging->transfer
                           : &copy->image->shared->planes[copy->region.part.plane].transfer;
}

static VkBufferImageCopy region_of(const struct transfers *transfers, const struct copy *copy)
{
    const struct region *region = &copy->region;
    VkBufferImageCopy made = {
        .bufferOffset = buffer_of(transfers, copy)->place.offset,
        .imageSubresource = {region->part.aspect, region->level, region->layer, 1},
        .imageOffset = region->box.offset,
        .imageExtent = region->box.extent,
    };
    if (copy->is_staged) {
        made.bufferOffset += copy->offset;
        return made;
    }
    const struct plane *plane = &copy->image->shared->planes[region->part.plane];
    made.bufferOffset += (size_t)(region_in_storage(copy->image, region).bytes - plane->bytes);
    made.bufferRowLength =
        (uint32_t)(plane->pitch / region->part.block_bytes * region->part.block_width);
    return made;
}

/* Neighbours between the same image and buffer go in one command. */
void transfers_record(struct transfers *transfers, const struct transfer_pass *pass,
                      const struct device *device, VkCommandBuffer commands)
{
    const struct copy *copies = pass->copies.items;
    const uint32_t count = pass->copies.count;
    record_full_barrier(device, commands, pass->before.count, pass->before.items);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        const struct transfer_buffer *transfer = buffer_of(transfers, &copies[first]);
        uint32_t found = 0;
        for (; end < count && copies[end].image == copies[first].image &&
               buffer_of(transfers, &copies[end]) == transfer;
             end++) {
            if (box_volume(&copies[end].region.box))
                transfers->regions.items[found++] = region_of(transfers, &copies[end]);
        }
        if (!found)
            continue;
        VkImage image = OBJECT_HANDLE(VkImage, copies[first].image);
        if (pass == &transfers->loads)
            device->next.CmdCopyBufferToImage(commands, transfer->buffer, image,
                                              VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, found,
                                              transfers->regions.items);
        else
            device->next.CmdCopyImageToBuffer(commands, image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                                              transfer->buffer, found, transfers->regions.items);
    }
    if (count)
        record_full_barrier(device, commands, pass->after.count, pass->after.items);
}
