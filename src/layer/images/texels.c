#include "images/texels.h"

#include <string.h>

#include "util/numbers.h"
#include "util/once.h"

struct region region_whole(const struct image *image, uint32_t part, uint32_t level, uint32_t layer)
{
    struct region region = {
        .part = format_part(image->sharing->format, part), .level = level, .layer = layer};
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

struct rows region_in_storage(const struct image *image, const struct region *region)
{
    const struct plane *plane = &image->sharing->planes[region->part.plane];
    if (!plane->bytes)
        return (struct rows){0};
    const size_t x =
        (size_t)region->box.offset.x / region->part.block_width * region->part.block_bytes;
    return (struct rows){plane->bytes + (size_t)region->box.offset.y * plane->pitch + x,
                         plane->pitch, 0};
}

static uint8_t *row_at(struct rows rows, size_t slice, size_t row)
{
    return rows.bytes + slice * rows.slice_pitch + row * rows.pitch;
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

static bool start_encoding(struct mover *mover)
{
    struct device *device = mover->device;
    if (mover->encoder || mover->failed)
        return !mover->failed;
    vkmtl_command_queue *queue = device->blit_queue;
    if (!queue)
        queue = command_queue_keep_first(&device->blit_queue,
                                         vkmtl_device_new_command_queue(device->metal));
    mover->commands = queue ? vkmtl_command_queue_new_command_buffer(queue) : NULL;
    mover->encoder =
        mover->commands ? vkmtl_command_buffer_new_blit_encoder(mover->commands) : NULL;
    mover->failed = !mover->encoder;
    return !mover->failed;
}

void mover_add(struct mover *mover, enum direction direction, const struct image *image,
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
    if (!start_encoding(mover))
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
        vkmtl_blit_encoder_copy_buffer_to_texture(mover->encoder, in_buffer, in_texture, size,
                                                  region->part.blit_option);
    else
        vkmtl_blit_encoder_copy_texture_to_buffer(mover->encoder, in_texture, in_buffer, size,
                                                  region->part.blit_option);
}

bool mover_flush(struct mover *mover)
{
    bool done = !mover->failed;
    if (mover->encoder) {
        vkmtl_blit_encoder_end_encoding(mover->encoder);
        vkmtl_command_buffer_commit(mover->commands);
        vkmtl_command_buffer_wait_until_completed(mover->commands);
        done =
            vkmtl_command_buffer_status(mover->commands) == VKMTL_COMMAND_BUFFER_STATUS_COMPLETED;
    }
    vkmtl_release(mover->encoder);
    vkmtl_release(mover->commands);
    *mover = (struct mover){.device = mover->device};
    return done;
}
