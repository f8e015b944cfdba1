#include "backing/write_hints.h"

/* Below this, copying it all is quicker than waking the worker to ask for hints. */
#define LEAST_SEALED_BYTES ((size_t)256 * 1024)

void write_hints_seal(const struct image *image)
{
    const struct plane *first = &image->shared->planes[0];
    /* A mapping and a twin write to the bytes, past the texture. */
    if (first->bytes && !first->surface && first->room >= LEAST_SEALED_BYTES &&
        !kind_is_linear(image->kind) && !(image->kind.flags & VK_IMAGE_CREATE_ALIAS_BIT))
        vkmtl_buffer_seal(vkmtl_texture_buffer(first->texture));
}

bool write_hints_start(struct device *device, struct image *image)
{
    struct shared_image *shared = image->shared;
    for (uint32_t i = 0; i < image->plane_count; i++) {
        vkmtl_texture *texture = shared->planes[i].texture;
        /* The seal on an imported texture's buffer would hide another image's stores. */
        if ((storage_is_imported(shared) && vkmtl_texture_buffer(texture)) ||
            vkmtl_texture_write_count(texture) == VKMTL_WRITES_UNKNOWN)
            return true;
    }
    shared->has_lost_hints = false;
    shared->load_states =
        host_alloc(device->callbacks, region_count(image) * sizeof(*shared->load_states),
                   VK_SYSTEM_ALLOCATION_SCOPE_OBJECT);
    return shared->load_states != NULL;
}

void write_hints_doubt(struct image *image, uint32_t parts, uint32_t level, uint32_t layer)
{
    /* Another thread may be making the states of a dormant image, which start in doubt. */
    if (image->shared->is_dormant)
        return;
    for (; image->shared->load_states && parts; parts &= parts - 1) {
        const struct region region = {
            .part_index = (uint32_t)__builtin_ctz(parts), .level = level, .layer = layer};
        image->shared->load_states[region_number(image, &region)].doubts++;
    }
}

struct hinted write_hints_plan(const struct image *image, const struct region *region)
{
    const struct shared_image *shared = image->shared;
    if (!shared->load_states || shared->has_lost_hints || shared->is_loaded_on_many_queues ||
        shared->copy_method != COPY_ON_QUEUE)
        return (struct hinted){0};
    struct load_state *state = &shared->load_states[region_number(image, region)];
    return (struct hinted){.state = state, .doubts = state->doubts};
}

struct box write_hints_read(struct hinted *hinted, const struct image *image,
                            const struct region *region)
{
    const struct plane *plane = &image->shared->planes[region->part.plane];
    if (hinted->state &&
        (hinted->count = vkmtl_texture_write_count(plane->texture)) == VKMTL_WRITES_UNKNOWN) {
        image->shared->has_lost_hints = true;
        hinted->state = NULL;
    }
    const struct load_state *state = hinted->state;
    if (!state || !state->was_alike || state->doubts_then != hinted->doubts)
        return (struct box){.extent = image_part_extent(image, &region->part, region->level)};
    if (hinted->count == state->count_then)
        return (struct box){0};
    vkmtl_region written = vkmtl_texture_region_written_since(plane->texture, state->count_then,
                                                              region->level, region->layer);
    /* A transfer queue copies only from a multiple of four bytes. */
    const size_t excess = plane->bytes ? written.origin.x % 4 : 0;
    written.origin.x -= excess;
    written.size.width += excess;
    return (struct box){
        {(int32_t)written.origin.x, (int32_t)written.origin.y, (int32_t)written.origin.z},
        {(uint32_t)written.size.width, (uint32_t)written.size.height,
         (uint32_t)written.size.depth}};
}

void write_hints_confirm(const struct hinted *hinted)
{
    if (!hinted->state)
        return;
    hinted->state->was_alike = true;
    hinted->state->doubts_then = hinted->doubts;
    hinted->state->count_then = hinted->count;
}
