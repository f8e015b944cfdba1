#include "backing/copier.h"

#include "backing/backings.h"
#include "util/once.h"

static void lock_plane(const struct plane *plane, enum direction direction)
{
    if (plane->surface)
        (void)vkmtl_iosurface_lock(
            plane->surface, direction == TO_STORAGE ? 0 : VKMTL_IOSURFACE_LOCK_READ_ONLY, NULL);
}

static void unlock_plane(const struct plane *plane, enum direction direction)
{
    if (plane->surface)
        (void)vkmtl_iosurface_unlock(
            plane->surface, direction == TO_STORAGE ? 0 : VKMTL_IOSURFACE_LOCK_READ_ONLY, NULL);
}

static bool start_encoding(struct copier *copier)
{
    struct device *device = copier->device;
    if (copier->encoder || copier->failed)
        return !copier->failed;
    vkmtl_command_queue *queue = device->backings->blit_queue;
    if (!queue)
        queue = command_queue_keep_first(&device->backings->blit_queue,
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
    const struct plane *plane = &image->shared->planes[region->part.plane];
    if (stored.bytes) {
        lock_plane(plane, direction);
        rows_copy(direction == TO_STORAGE ? stored : packed,
                  direction == TO_STORAGE ? packed : stored, shape);
        unlock_plane(plane, direction);
        return;
    }
    if (!start_encoding(copier))
        return;
    const struct box *box = &region->box;
    const vkmtl_texture_location in_texture = {
        .texture = plane->texture,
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

void copier_add_bytes(struct copier *copier, vkmtl_buffer *from, vkmtl_buffer *to, size_t offset,
                      size_t size)
{
    if (start_encoding(copier))
        vkmtl_blit_encoder_copy_buffer_to_buffer(copier->encoder, from, offset, to, offset, size);
}

void copier_add_box(struct copier *copier, vkmtl_texture *from, vkmtl_texture *to, struct box box)
{
    const vkmtl_origin origin = {(size_t)box.offset.x, (size_t)box.offset.y, (size_t)box.offset.z};
    if (start_encoding(copier))
        vkmtl_blit_encoder_copy_texture_to_texture(
            copier->encoder, (vkmtl_texture_location){.texture = from, .origin = origin},
            (vkmtl_texture_location){.texture = to, .origin = origin},
            (vkmtl_size){box.extent.width, box.extent.height, box.extent.depth});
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

static bool blit_map(const struct texel_map *map, enum direction direction)
{
    struct copier copier = {.device = map->device};
    copier_add(&copier, direction, map->image, map->region, map->buffer, map->offset);
    return copier_flush(&copier);
}

bool texel_map_begin(struct texel_map *map, struct device *device, const struct image *image,
                     const struct region *region, vkmtl_buffer *buffer, size_t offset)
{
    *map =
        (struct texel_map){region_in_storage(image, region), device, image, region, NULL, offset};
    if (map->rows.bytes) {
        lock_plane(&image->shared->planes[region->part.plane], FROM_STORAGE);
        return true;
    }
    map->buffer = buffer;
    map->rows =
        rows_packed((uint8_t *)vkmtl_buffer_contents(buffer) + offset, region_shape(region));
    return blit_map(map, FROM_STORAGE);
}

bool texel_map_end(const struct texel_map *map, bool was_written)
{
    if (map->buffer)
        return !was_written || blit_map(map, TO_STORAGE);
    /* Only now is it known whether the seed must move. */
    const struct plane *plane = &map->image->shared->planes[map->region->part.plane];
    if (was_written) {
        lock_plane(plane, TO_STORAGE);
        unlock_plane(plane, TO_STORAGE);
    }
    unlock_plane(plane, FROM_STORAGE);
    return true;
}
