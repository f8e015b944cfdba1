/* Planning the copies, and recording the driver's part of them. */
#include "backing/transfers.h"

#include "core/barrier.h"
#include "core/subresource.h"
#include "util/numbers.h"

#define APPEND(array, ...) ARRAY_APPEND(device->callbacks, array, __VA_ARGS__)

static struct copy copy_of(struct image *image, VkImageSubresourceRange range, uint32_t part,
                           bool compares)
{
    const struct region region =
        region_whole(image, part, range.baseMipLevel, range.baseArrayLayer);
    return (struct copy){.image = image,
                         .region = region,
                         .compares = compares,
                         .is_staged = compares || image->sharing->snapshot ||
                                      !image->sharing->planes[region.part.plane].transfer.buffer};
}

static bool plan_loads(struct transfers *transfers, const struct device *device,
                       struct image *image, struct subresource_use *subresource, uint32_t index)
{
    VkImage handle = OBJECT_HANDLE(VkImage, image);
    const VkImageSubresourceRange range = subresource_range(device, image, index);
    /* Metal has the texels, so the driver's copy may be dropped. */
    if (!subresource->needs_load) {
        const bool is_there =
            subresource->start == VK_IMAGE_LAYOUT_UNDEFINED ||
            (subresource->start == image->sharing->layouts[index] && !subresource->is_imposed);
        return is_there || APPEND(&transfers->loads.before,
                                  full_transition(handle, range, VK_IMAGE_LAYOUT_UNDEFINED,
                                                  subresource->start));
    }
    const VkImageLayout found =
        subresource->is_imposed ? VK_IMAGE_LAYOUT_UNDEFINED : subresource->start;
    if (image->sharing->snapshot &&
        !APPEND(&transfers->read_backs.before,
                full_transition(handle, range, found, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL)))
        return false;
    if (subresource->start == VK_IMAGE_LAYOUT_UNDEFINED)
        subresource->start = VK_IMAGE_LAYOUT_GENERAL;
    if (subresource->current == VK_IMAGE_LAYOUT_UNDEFINED)
        subresource->current = subresource->start;
    for (uint32_t parts = subresource_parts(device, image, index / image->layers / image->levels);
         parts; parts &= parts - 1) {
        struct copy copy =
            copy_of(image, range, (uint32_t)__builtin_ctz(parts), subresource->compares);
        copy.starts_afresh = found == VK_IMAGE_LAYOUT_UNDEFINED;
        if (!APPEND(&transfers->loads.copies, copy))
            return false;
    }
    return APPEND(&transfers->loads.before,
                  full_transition(handle, range, VK_IMAGE_LAYOUT_UNDEFINED,
                                  VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL)) &&
           APPEND(&transfers->loads.after,
                  full_transition(handle, range, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                                  subresource->start));
}

/* The subresource's loads are those from `first_load` on. */
static bool plan_stores(struct transfers *transfers, const struct device *device,
                        const struct replay *replay, struct image *image,
                        const struct subresource_use *subresource, uint32_t index,
                        uint32_t first_load)
{
    if ((!subresource->compares && !subresource->first_write) ||
        subresource->current == VK_IMAGE_LAYOUT_UNDEFINED)
        return true;
    const VkImageSubresourceRange range = subresource_range(device, image, index);
    for (uint32_t load = first_load; subresource->compares && load < transfers->loads.copies.count;
         load++) {
        struct copy copy = transfers->loads.copies.items[load];
        copy.load = load;
        if (!APPEND(&transfers->stores.copies, copy))
            return false;
    }
    /* What is known to be written is stored outright, after any comparison. */
    for (uint32_t link = subresource->first_write; link;
         link = replay->writes.items[link - 1].next) {
        const struct write *write = &replay->writes.items[link - 1];
        struct copy copy = copy_of(image, range, write->part, false);
        copy.region.box = write->box;
        copy.is_staged |= subresource->compares;
        if (!APPEND(&transfers->stores.copies, copy))
            return false;
    }
    VkImage handle = OBJECT_HANDLE(VkImage, image);
    return APPEND(&transfers->stores.before,
                  full_transition(handle, range, subresource->current,
                                  VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL)) &&
           APPEND(&transfers->stores.after,
                  full_transition(handle, range, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                                  subresource->current));
}

static bool plan_image(struct transfers *transfers, const struct device *device,
                       struct replay *replay, const struct image_use *used)
{
    struct image *image = used->image;
    if (!APPEND(&transfers->images, image))
        return false;
    object_ref(&image->object);
    if (image->sharing->shadow) {
        transfers->host_loads |= used->is_accessed;
        transfers->host_stores |= used->is_written;
    }
    for (uint32_t i = 0; image->sharing->is_mirrored && i < subresource_count(device, image); i++) {
        struct subresource_use *subresource =
            &replay->subresources.items[used->first_subresource + i];
        const uint32_t first_load = transfers->loads.copies.count;
        if (subresource->last_touched_by &&
            !(plan_loads(transfers, device, image, subresource, i) &&
              plan_stores(transfers, device, replay, image, subresource, i, first_load)))
            return false;
    }
    return true;
}

/* Loads that are compared later stay put; stores reuse the room of the others. Returns the size. */
static size_t place_in_staging(struct transfers *transfers)
{
    size_t kept = 0;
    ARRAY_FOR_EACH (load, &transfers->loads.copies) {
        load->offset = kept;
        kept += load->compares ? region_size(&load->region) : 0;
    }
    size_t loads_end = kept, stores_end = kept;
    ARRAY_FOR_EACH (load, &transfers->loads.copies) {
        transfers->host_loads |= load->is_staged;
        if (load->is_staged && !load->compares) {
            load->offset = loads_end;
            loads_end += region_size(&load->region);
        }
    }
    ARRAY_FOR_EACH (store, &transfers->stores.copies) {
        transfers->host_stores |= store->is_staged;
        store->offset = stores_end;
        /* A merge into texels without an address needs room for those too. */
        const bool needs_scratch =
            store->compares && !region_in_storage(store->image, &store->region).bytes;
        stores_end += store->is_staged ? region_size(&store->region) * (needs_scratch ? 2 : 1) : 0;
    }
    return MAX(loads_end, stores_end);
}

VkResult transfers_plan(struct transfers *transfers, struct device *device, struct replay *replay,
                        struct staging **staging)
{
    ARRAY_FOR_EACH (used, &replay->images) {
        if (!plan_image(transfers, device, replay, used))
            return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    if (!ARRAY_RESERVE(device->callbacks, &transfers->regions,
                       MAX(transfers->loads.copies.count, transfers->stores.copies.count)))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const size_t size = place_in_staging(transfers);
    ARRAY_FOR_EACH (load, &transfers->loads.copies) {
        if (load->image->sharing->snapshot && !APPEND(&transfers->read_backs.copies, *load))
            return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    const VkResult result = size ? staging_reserve(staging, device, size) : VK_SUCCESS;
    if (size && result == VK_SUCCESS) {
        transfers->staging = *staging;
        transfers->staging->references++;
    }
    return result;
}

static void pass_clear(struct transfer_pass *pass)
{
    pass->before.count = pass->copies.count = pass->after.count = 0;
}

void transfers_clear(struct transfers *transfers, struct device *device)
{
    ARRAY_FOR_EACH (image, &transfers->images)
        object_unref(device, &(*image)->object);
    transfers->images.count = 0;
    staging_unref(transfers->staging, device);
    transfers->staging = NULL;
    pass_clear(&transfers->read_backs);
    pass_clear(&transfers->loads);
    pass_clear(&transfers->stores);
    transfers->host_loads = transfers->host_stores = false;
}

static void pass_finish(struct transfer_pass *pass)
{
    ARRAY_FINISH(&pass->before);
    ARRAY_FINISH(&pass->copies);
    ARRAY_FINISH(&pass->after);
}

void transfers_finish(struct transfers *transfers)
{
    ARRAY_FINISH(&transfers->images);
    pass_finish(&transfers->read_backs);
    pass_finish(&transfers->loads);
    pass_finish(&transfers->stores);
    ARRAY_FINISH(&transfers->regions);
}

static const struct transfer_buffer *buffer_of(const struct transfers *transfers,
                                               const struct copy *copy)
{
    return copy->is_staged ? &transfers->staging->transfer
                           : &copy->image->sharing->planes[copy->region.part.plane].transfer;
}

static VkBufferImageCopy region_of(const struct transfers *transfers, const struct copy *copy)
{
    const struct region *region = &copy->region;
    VkBufferImageCopy made = {
        .bufferOffset = buffer_of(transfers, copy)->import.offset,
        .imageSubresource = {region->part.aspect, region->level, region->layer, 1},
        .imageOffset = region->box.offset,
        .imageExtent = region->box.extent,
    };
    if (copy->is_staged) {
        made.bufferOffset += copy->offset;
        return made;
    }
    const struct plane *plane = &copy->image->sharing->planes[region->part.plane];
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
        for (; end < count && copies[end].image == copies[first].image &&
               buffer_of(transfers, &copies[end]) == transfer;
             end++)
            transfers->regions.items[end - first] = region_of(transfers, &copies[end]);
        VkImage image = OBJECT_HANDLE(VkImage, copies[first].image);
        if (pass == &transfers->loads)
            device->next.CmdCopyBufferToImage(commands, transfer->buffer, image,
                                              VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, end - first,
                                              transfers->regions.items);
        else
            device->next.CmdCopyImageToBuffer(commands, image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                                              transfer->buffer, end - first,
                                              transfers->regions.items);
    }
    if (count)
        record_full_barrier(device, commands, pass->after.count, pass->after.items);
}
