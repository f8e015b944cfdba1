#include "backing/texels.h"

#include <string.h>

#include "util/numbers.h"

static uint32_t clip(int32_t offset, uint32_t size, uint32_t limit)
{
    return offset < 0 || (uint32_t)offset >= limit ? 0 : MIN(size, limit - (uint32_t)offset);
}

struct box box_clip(struct box box, VkExtent3D limit)
{
    box.extent = (VkExtent3D){clip(box.offset.x, box.extent.width, limit.width),
                              clip(box.offset.y, box.extent.height, limit.height),
                              clip(box.offset.z, box.extent.depth, limit.depth)};
    return box;
}

static uint64_t common_length(int32_t first, uint32_t size, int32_t other_first,
                              uint32_t other_size)
{
    const int64_t length =
        MIN((int64_t)first + size, (int64_t)other_first + other_size) - MAX(first, other_first);
    return length > 0 ? (uint64_t)length : 0;
}

uint64_t box_overlap(const struct box *one, const struct box *other)
{
    return common_length(one->offset.x, one->extent.width, other->offset.x, other->extent.width) *
           common_length(one->offset.y, one->extent.height, other->offset.y, other->extent.height) *
           common_length(one->offset.z, one->extent.depth, other->offset.z, other->extent.depth);
}

struct region region_whole(const struct image *image, uint32_t part, uint32_t level, uint32_t layer)
{
    struct region region = {.part = format_part(image->format, part),
                            .part_index = part,
                            .level = level,
                            .layer = layer};
    region.box.extent = image_part_extent(image, &region.part, level);
    return region;
}

uint32_t region_count(const struct image *image)
{
    return format_part_count(image->format) * image->levels * image->layers;
}

struct region region_at(const struct image *image, uint32_t number)
{
    return region_whole(image, number / image->layers / image->levels,
                        number / image->layers % image->levels, number % image->layers);
}

uint32_t region_number(const struct image *image, const struct region *region)
{
    return (region->part_index * image->levels + region->level) * image->layers + region->layer;
}

struct shape region_shape(const struct region *region)
{
    return (struct shape){
        divide_up(region->box.extent.width, region->part.block_width) * region->part.block_bytes,
        divide_up(region->box.extent.height, region->part.block_height),
        region->box.extent.depth,
    };
}

size_t region_size(const struct region *region)
{
    enum {
        LARGEST_BLOCK = 16
    };
    const struct shape shape = region_shape(region);
    return round_up(shape.row_bytes * shape.rows * shape.slices, LARGEST_BLOCK);
}

static uint8_t *row_at(struct rows rows, size_t slice, size_t row)
{
    return rows.bytes + slice * rows.slice_pitch + row * rows.pitch;
}

/* From the rows of a whole subresource to those of a region in it. */
static struct rows rows_from(struct rows whole, const struct region *region)
{
    const VkOffset3D at = region->box.offset;
    whole.bytes = row_at(whole, (size_t)at.z, (size_t)at.y / region->part.block_height) +
                  (size_t)at.x / region->part.block_width * region->part.block_bytes;
    return whole;
}

struct rows region_in_storage(const struct image *image, const struct region *region)
{
    const struct plane *plane = &image->shared->planes[region->part.plane];
    return plane->bytes ? rows_from((struct rows){plane->bytes, plane->pitch, 0}, region)
                        : (struct rows){0};
}

/* The bytes of every level before `level` of part `part`, and of all the parts before. */
static size_t level_offset(const struct image *image, uint32_t part, uint32_t level)
{
    size_t offset = 0;
    for (uint32_t i = 0; i < part * image->levels + level; i++) {
        const struct region region = region_whole(image, i / image->levels, i % image->levels, 0);
        offset += region_size(&region) * image->layers;
    }
    return offset;
}

size_t snapshot_scratch(const struct image *image)
{
    return level_offset(image, format_part_count(image->format), 0);
}

vkmtl_buffer *snapshot_new(const struct device *device, const struct image *image)
{
    /* Interleaved chroma that is not subsampled is twice the luma. */
    const struct region first = region_whole(image, 0, 0, 0);
    return vkmtl_device_new_buffer(device->metal, snapshot_scratch(image) + 2 * region_size(&first),
                                   VKMTL_RESOURCE_STORAGE_MODE_SHARED);
}

size_t snapshot_offset(const struct image *image, const struct region *whole)
{
    return level_offset(image, whole->part_index, whole->level) + region_size(whole) * whole->layer;
}

struct rows region_in_snapshot(const struct image *image, const struct region *region,
                               vkmtl_buffer *snapshot)
{
    const struct region whole =
        region_whole(image, region->part_index, region->level, region->layer);
    uint8_t *bytes = (uint8_t *)vkmtl_buffer_contents(snapshot) + snapshot_offset(image, &whole);
    return rows_from(rows_packed(bytes, region_shape(&whole)), region);
}

void rows_copy(struct rows to, struct rows from, struct shape shape)
{
    for (size_t slice = 0; slice < shape.slices; slice++) {
        for (size_t row = 0; row < shape.rows; row++)
            memcpy(row_at(to, slice, row), row_at(from, slice, row), shape.row_bytes);
    }
}

static inline void copy_changed_blocks(uint8_t *to, const uint8_t *from, uint8_t *base, size_t size,
                                       size_t block_bytes, enum base_policy policy)
{
    for (size_t at = 0; at < size; at += block_bytes) {
        if (memcmp(from + at, base + at, block_bytes) == 0)
            continue;
        /* `from` may be changing, and the other two must get the same bytes. */
        if (policy == UPDATE_BASE)
            memcpy(base + at, from + at, block_bytes);
        memcpy(to + at, (policy == UPDATE_BASE ? base : from) + at, block_bytes);
    }
}

bool rows_copy_changes(struct rows to, struct rows from, struct rows base, struct shape shape,
                       size_t block_bytes, enum base_policy policy)
{
    bool changed = false;
    for (size_t slice = 0; slice < shape.slices; slice++) {
        for (size_t row = 0; row < shape.rows; row++) {
            uint8_t *target = row_at(to, slice, row), *source = row_at(from, slice, row),
                    *known = row_at(base, slice, row);
            if (memcmp(source, known, shape.row_bytes) == 0)
                continue;
            changed = true;
            /* A constant size turns the calls into single loads and stores. */
            if (block_bytes == 4)
                copy_changed_blocks(target, source, known, shape.row_bytes, 4, policy);
            else if (block_bytes == 1)
                copy_changed_blocks(target, source, known, shape.row_bytes, 1, policy);
            else
                copy_changed_blocks(target, source, known, shape.row_bytes, block_bytes, policy);
        }
    }
    return changed;
}
