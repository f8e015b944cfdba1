#include "backing/texels.h"

#include <string.h>

#include "util/numbers.h"
#include "util/once.h"

struct region region_whole(const struct image *image, uint32_t part, uint32_t level, uint32_t layer)
{
    struct region region = {.part = format_part(image->sharing->format, part),
                            .part_index = part,
                            .level = level,
                            .layer = layer};
    region.box.extent = image_part_extent(image, &region.part, level);
    return region;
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
    const struct plane *plane = &image->sharing->planes[region->part.plane];
    return plane->bytes ? rows_from((struct rows){plane->bytes, plane->pitch, 0}, region)
                        : (struct rows){0};
}

/* The bytes of every level before `level` of part `part`, and of all the parts before. */
static size_t snapshot_offset(const struct image *image, uint32_t part, uint32_t level)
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
    return snapshot_offset(image, format_part_count(image->sharing->format), 0);
}

vkmtl_buffer *snapshot_new(const struct device *device, const struct image *image)
{
    /* Interleaved chroma that is not subsampled is twice the luma. */
    const struct region first = region_whole(image, 0, 0, 0);
    return vkmtl_device_new_buffer(device->metal, snapshot_scratch(image) + 2 * region_size(&first),
                                   VKMTL_RESOURCE_STORAGE_MODE_SHARED);
}

struct rows region_in_snapshot(const struct image *image, const struct region *region,
                               vkmtl_buffer *snapshot)
{
    const struct region whole =
        region_whole(image, region->part_index, region->level, region->layer);
    const size_t offset = snapshot_offset(image, region->part_index, region->level) +
                          region_size(&whole) * region->layer;
    return rows_from(
        rows_packed((uint8_t *)vkmtl_buffer_contents(snapshot) + offset, region_shape(&whole)),
        region);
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
            else
                copy_changed_blocks(target, source, known, shape.row_bytes, block_bytes, policy);
        }
    }
    return changed;
}

static bool start_encoding(struct copier *copier)
{
    struct device *device = copier->device;
    if (copier->encoder || copier->failed)
        return !copier->failed;
    vkmtl_command_queue *queue = device->blit_queue;
    if (!queue)
        queue = command_queue_keep_first(&device->blit_queue,
                                         vkmtl_device_new_command_queue(device->metal));
    copier->commands = queue ? vkmtl_command_queue_new_command_buffer(queue) : NULL;
    copier->encoder =
        copier->commands ? vkmtl_command_buffer_new_blit_encoder(copier->commands) : NULL;
    copier->failed = !copier->encoder;
    return !copier->failed;
}

void copier_add(struct copier *copier, enum direction direction, const struct image *image,
                const struct region *region, vkmtl_buffer *buffer, size_t offset)
{
    const struct shape shape = region_shape(region);
    const struct rows stored = region_in_storage(image, region);
    const struct rows packed =
        rows_packed((uint8_t *)vkmtl_buffer_contents(buffer) + offset, shape);
    if (stored.bytes) {
        rows_copy(direction == TO_STORAGE ? stored : packed,
                  direction == TO_STORAGE ? packed : stored, shape);
        return;
    }
    if (!start_encoding(copier))
        return;
    const struct box *box = &region->box;
    const vkmtl_texture_location in_texture = {
        .texture = image->sharing->planes[region->part.plane].texture,
        .slice = region->layer,
        .level = region->level,
        .origin = {(size_t)box->offset.x, (size_t)box->offset.y, (size_t)box->offset.z},
    };
    const vkmtl_buffer_location in_buffer = {buffer, offset, packed.pitch,
                                             shape.slices > 1 ? packed.slice_pitch : 0};
    const vkmtl_size size = {box->extent.width, box->extent.height, box->extent.depth};
    if (direction == TO_STORAGE)
        vkmtl_blit_encoder_copy_buffer_to_texture(copier->encoder, in_buffer, in_texture, size,
                                                  region->part.blit_option);
    else
        vkmtl_blit_encoder_copy_texture_to_buffer(copier->encoder, in_texture, in_buffer, size,
                                                  region->part.blit_option);
}

bool copier_flush(struct copier *copier)
{
    bool done = !copier->failed;
    if (copier->encoder) {
        vkmtl_blit_encoder_end_encoding(copier->encoder);
        vkmtl_command_buffer_commit(copier->commands);
        vkmtl_command_buffer_wait_until_completed(copier->commands);
        done =
            vkmtl_command_buffer_status(copier->commands) == VKMTL_COMMAND_BUFFER_STATUS_COMPLETED;
    }
    vkmtl_release(copier->encoder);
    vkmtl_release(copier->commands);
    *copier = (struct copier){.device = copier->device};
    return done;
}

static bool copy_map(const struct texel_map *map, enum direction direction)
{
    struct copier copier = {.device = map->device};
    if (map->buffer)
        copier_add(&copier, direction, map->image, map->region, map->buffer, map->offset);
    return copier_flush(&copier);
}

bool texel_map_begin(struct texel_map *map, struct device *device, const struct image *image,
                     const struct region *region, vkmtl_buffer *buffer, size_t offset)
{
    *map =
        (struct texel_map){region_in_storage(image, region), device, image, region, NULL, offset};
    if (!map->rows.bytes) {
        map->buffer = buffer;
        map->rows =
            rows_packed((uint8_t *)vkmtl_buffer_contents(buffer) + offset, region_shape(region));
    }
    return copy_map(map, FROM_STORAGE);
}

bool texel_map_write_back(const struct texel_map *map)
{
    return copy_map(map, TO_STORAGE);
}
