/* Planning the copies, and recording the driver's part of them. */
#include "mirror/traffic.h"

#include "images/barrier.h"
#include "mirror/cells.h"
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
                                      !image->sharing->planes[region.part.plane].window.buffer};
}

static bool plan_loads(struct traffic *traffic, const struct device *device, struct image *image,
                       struct cell *cell, uint32_t index)
{
    VkImage handle = OBJECT_HANDLE(VkImage, image);
    const VkImageSubresourceRange range = cell_range(device, image, index);
    /* Metal has the texels, so the driver's copy may be dropped. */
    if (!cell->needs_load) {
        const bool is_there = cell->start == VK_IMAGE_LAYOUT_UNDEFINED ||
                              (cell->start == image->sharing->layouts[index] && !cell->is_imposed);
        return is_there ||
               APPEND(&traffic->loads.before,
                      full_transition(handle, range, VK_IMAGE_LAYOUT_UNDEFINED, cell->start));
    }
    const VkImageLayout found = cell->is_imposed ? VK_IMAGE_LAYOUT_UNDEFINED : cell->start;
    if (image->sharing->snapshot &&
        !APPEND(&traffic->peeks.before,
                full_transition(handle, range, found, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL)))
        return false;
    if (cell->start == VK_IMAGE_LAYOUT_UNDEFINED)
        cell->start = VK_IMAGE_LAYOUT_GENERAL;
    if (cell->current == VK_IMAGE_LAYOUT_UNDEFINED)
        cell->current = cell->start;
    for (uint32_t parts = cell_parts(device, image, index / image->layers / image->levels); parts;
         parts &= parts - 1) {
        struct copy copy = copy_of(image, range, (uint32_t)__builtin_ctz(parts), cell->compares);
        copy.starts_afresh = found == VK_IMAGE_LAYOUT_UNDEFINED;
        if (!APPEND(&traffic->loads.copies, copy))
            return false;
    }
    return APPEND(&traffic->loads.before, full_transition(handle, range, VK_IMAGE_LAYOUT_UNDEFINED,
                                                          VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL)) &&
           APPEND(
               &traffic->loads.after,
               full_transition(handle, range, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, cell->start));
}

/* The cell's loads are those from `first_load` on. */
static bool plan_stores(struct traffic *traffic, const struct device *device,
                        const struct replay *replay, struct image *image, const struct cell *cell,
                        uint32_t index, uint32_t first_load)
{
    if ((!cell->compares && !cell->first_write) || cell->current == VK_IMAGE_LAYOUT_UNDEFINED)
        return true;
    const VkImageSubresourceRange range = cell_range(device, image, index);
    for (uint32_t load = first_load; cell->compares && load < traffic->loads.copies.count; load++) {
        struct copy copy = traffic->loads.copies.items[load];
        copy.load = load;
        if (!APPEND(&traffic->stores.copies, copy))
            return false;
    }
    /* What is known to be written is stored outright, after any comparison. */
    for (uint32_t link = cell->first_write; link; link = replay->writes.items[link - 1].next) {
        const struct write *write = &replay->writes.items[link - 1];
        struct copy copy = copy_of(image, range, write->part, false);
        copy.region.box = write->box;
        copy.is_staged |= cell->compares;
        if (!APPEND(&traffic->stores.copies, copy))
            return false;
    }
    VkImage handle = OBJECT_HANDLE(VkImage, image);
    return APPEND(&traffic->stores.before, full_transition(handle, range, cell->current,
                                                           VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL)) &&
           APPEND(
               &traffic->stores.after,
               full_transition(handle, range, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, cell->current));
}

static bool plan_visit(struct traffic *traffic, const struct device *device, struct replay *replay,
                       const struct visit *visit)
{
    struct image *image = visit->image;
    if (!APPEND(&traffic->images, image))
        return false;
    object_ref(&image->object);
    if (image->sharing->shadow) {
        traffic->host_loads |= visit->is_accessed;
        traffic->host_stores |= visit->is_written;
    }
    for (uint32_t i = 0; image->sharing->is_mirrored && i < cell_count(device, image); i++) {
        struct cell *cell = &replay->cells.items[visit->first_cell + i];
        const uint32_t first_load = traffic->loads.copies.count;
        if (cell->last_touched_by &&
            !(plan_loads(traffic, device, image, cell, i) &&
              plan_stores(traffic, device, replay, image, cell, i, first_load)))
            return false;
    }
    return true;
}

/* Loads that are compared later stay put; stores reuse the room of the others. Returns the size. */
static size_t place_in_staging(struct traffic *traffic)
{
    size_t kept = 0;
    ARRAY_FOR_EACH (load, &traffic->loads.copies) {
        load->offset = kept;
        kept += load->compares ? region_size(&load->region) : 0;
    }
    size_t loads_end = kept, stores_end = kept;
    ARRAY_FOR_EACH (load, &traffic->loads.copies) {
        traffic->host_loads |= load->is_staged;
        if (load->is_staged && !load->compares) {
            load->offset = loads_end;
            loads_end += region_size(&load->region);
        }
    }
    ARRAY_FOR_EACH (store, &traffic->stores.copies) {
        traffic->host_stores |= store->is_staged;
        store->offset = stores_end;
        /* A merge into texels without an address needs room for those too. */
        const bool needs_scratch =
            store->compares && !region_in_storage(store->image, &store->region).bytes;
        stores_end += store->is_staged ? region_size(&store->region) * (needs_scratch ? 2 : 1) : 0;
    }
    return MAX(loads_end, stores_end);
}

VkResult traffic_plan(struct traffic *traffic, struct device *device, struct replay *replay,
                      struct staging **staging)
{
    ARRAY_FOR_EACH (visit, &replay->visits) {
        if (!plan_visit(traffic, device, replay, visit))
            return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    if (!ARRAY_RESERVE(device->callbacks, &traffic->regions,
                       MAX(traffic->loads.copies.count, traffic->stores.copies.count)))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const size_t size = place_in_staging(traffic);
    ARRAY_FOR_EACH (load, &traffic->loads.copies) {
        if (load->image->sharing->snapshot && !APPEND(&traffic->peeks.copies, *load))
            return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    const VkResult result = size ? staging_reserve(staging, device, size) : VK_SUCCESS;
    if (size && result == VK_SUCCESS) {
        traffic->staging = *staging;
        traffic->staging->references++;
    }
    return result;
}

static void leg_clear(struct leg *leg)
{
    leg->before.count = leg->copies.count = leg->after.count = 0;
}

void traffic_clear(struct traffic *traffic, struct device *device)
{
    ARRAY_FOR_EACH (image, &traffic->images)
        object_unref(device, &(*image)->object);
    traffic->images.count = 0;
    staging_unref(traffic->staging, device);
    traffic->staging = NULL;
    leg_clear(&traffic->peeks);
    leg_clear(&traffic->loads);
    leg_clear(&traffic->stores);
    traffic->host_loads = traffic->host_stores = false;
}

static void leg_finish(struct leg *leg)
{
    ARRAY_FINISH(&leg->before);
    ARRAY_FINISH(&leg->copies);
    ARRAY_FINISH(&leg->after);
}

void traffic_finish(struct traffic *traffic)
{
    ARRAY_FINISH(&traffic->images);
    leg_finish(&traffic->peeks);
    leg_finish(&traffic->loads);
    leg_finish(&traffic->stores);
    ARRAY_FINISH(&traffic->regions);
}

static const struct window *window_of(const struct traffic *traffic, const struct copy *copy)
{
    return copy->is_staged ? &traffic->staging->window
                           : &copy->image->sharing->planes[copy->region.part.plane].window;
}

static VkBufferImageCopy region_of(const struct traffic *traffic, const struct copy *copy)
{
    const struct region *region = &copy->region;
    VkBufferImageCopy made = {
        .bufferOffset = window_of(traffic, copy)->import.offset,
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
void traffic_record(struct traffic *traffic, const struct leg *leg, const struct device *device,
                    VkCommandBuffer commands)
{
    const struct copy *copies = leg->copies.items;
    const uint32_t count = leg->copies.count;
    record_full_barrier(device, commands, leg->before.count, leg->before.items);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        const struct window *window = window_of(traffic, &copies[first]);
        for (; end < count && copies[end].image == copies[first].image &&
               window_of(traffic, &copies[end]) == window;
             end++)
            traffic->regions.items[end - first] = region_of(traffic, &copies[end]);
        VkImage image = OBJECT_HANDLE(VkImage, copies[first].image);
        if (leg == &traffic->loads)
            device->next.CmdCopyBufferToImage(commands, window->buffer, image,
                                              VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, end - first,
                                              traffic->regions.items);
        else
            device->next.CmdCopyImageToBuffer(commands, image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                                              window->buffer, end - first, traffic->regions.items);
    }
    if (count)
        record_full_barrier(device, commands, leg->after.count, leg->after.items);
}
