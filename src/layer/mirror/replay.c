#include "mirror/replay.h"

#include <string.h>

#include "images/barrier.h"
#include "mirror/cells.h"
#include "mirror/descriptor_set.h"
#include "util/numbers.h"

void replay_begin_run(struct replay *replay, struct device *device)
{
    replay->visits.count = replay->cells.count = replay->writes.count = 0;
    replay->stamp = ++device->last_stamp;
    replay->length = 0;
}

static struct visit *visit_of(struct replay *replay, const struct device *device,
                              struct image *image)
{
    struct sharing *sharing = image->sharing;
    if (sharing->visit_stamp == replay->stamp)
        return &replay->visits.items[sharing->visit_index];
    const uint32_t count = sharing->is_mirrored ? cell_count(device, image) : 0;
    if (!ARRAY_RESERVE(device->callbacks, &replay->cells, count) ||
        !ARRAY_APPEND(device->callbacks, &replay->visits,
                      (struct visit){.image = image, .first_cell = replay->cells.count})) {
        replay->out_of_memory = true;
        return NULL;
    }
    for (uint32_t i = 0; i < count; i++)
        replay->cells.items[replay->cells.count++] =
            (struct cell){.start = sharing->layouts[i], .current = sharing->layouts[i]};
    sharing->visit_stamp = replay->stamp;
    sharing->visit_index = replay->visits.count - 1;
    return &replay->visits.items[sharing->visit_index];
}

/* Returns whether a transition must come before this command buffer. */
static bool claim_layout(const struct replay *replay, struct cell *cell, const struct note *note)
{
    const bool was_used_earlier = cell->last_touched_by && cell->last_touched_by != replay->length;
    if (note->layout == VK_IMAGE_LAYOUT_UNDEFINED)
        return false;
    if (note->claim == LAYOUT_LIKELY) {
        /* Some programs never take an imported image out of UNDEFINED. */
        if (!cell->is_certain && cell->current == VK_IMAGE_LAYOUT_UNDEFINED)
            cell->start = cell->current = note->layout;
        return false;
    }
    if (note->claim == LAYOUT_IMPOSED && was_used_earlier)
        return cell->current != note->layout;
    if (!cell->is_certain) {
        cell->start = note->layout;
        cell->is_imposed = note->claim == LAYOUT_IMPOSED;
    }
    cell->is_certain = true;
    cell->current = note->layout;
    return false;
}

static uint32_t clip(int32_t offset, uint32_t size, uint32_t limit)
{
    return offset < 0 || (uint32_t)offset >= limit ? 0 : MIN(size, limit - (uint32_t)offset);
}

static struct box clip_box(struct box box, VkExtent3D limit)
{
    box.extent = (VkExtent3D){clip(box.offset.x, box.extent.width, limit.width),
                              clip(box.offset.y, box.extent.height, limit.height),
                              clip(box.offset.z, box.extent.depth, limit.depth)};
    return box;
}

static uint64_t volume(VkExtent3D extent)
{
    return (uint64_t)extent.width * extent.height * extent.depth;
}

static uint64_t common_length(int32_t first, uint32_t size, int32_t other_first,
                              uint32_t other_size)
{
    const int64_t length =
        MIN((int64_t)first + size, (int64_t)other_first + other_size) - MAX(first, other_first);
    return length > 0 ? (uint64_t)length : 0;
}

static uint64_t common_volume(const struct box *one, const struct box *other)
{
    return common_length(one->offset.x, one->extent.width, other->offset.x, other->extent.width) *
           common_length(one->offset.y, one->extent.height, other->offset.y, other->extent.height) *
           common_length(one->offset.z, one->extent.depth, other->offset.z, other->extent.depth);
}

/* Keeps a cell's writes apart from one another. False when they are too many or too tangled. */
static bool add_write(struct replay *replay, const struct device *device, struct cell *cell,
                      uint32_t part, struct box box)
{
    enum {
        MOST_WRITES = 64
    };
    for (uint32_t *link = &cell->first_write; *link;) {
        struct write *write = &replay->writes.items[*link - 1];
        const uint64_t common = write->part == part ? common_volume(&write->box, &box) : 0;
        if (common == volume(box.extent))
            return true;
        if (common == volume(write->box.extent)) {
            *link = write->next;
            cell->write_count--;
        } else if (common) {
            return false;
        } else {
            link = &write->next;
        }
    }
    if (cell->write_count == MOST_WRITES)
        return false;
    if (!ARRAY_APPEND(device->callbacks, &replay->writes,
                      (struct write){box, part, cell->first_write})) {
        replay->out_of_memory = true;
        return true;
    }
    cell->first_write = replay->writes.count;
    cell->write_count++;
    return true;
}

static void access_part(struct replay *replay, const struct device *device,
                        const struct image *image, struct cell *cell, const struct note *note,
                        uint32_t part, uint32_t level)
{
    const bool is_covered = cell->covered_parts >> part & 1;
    cell->needs_load |= note->kind != NOTE_OVERWRITE && !is_covered;
    if (note->kind == NOTE_READ || is_covered)
        return;
    const VkExtent3D whole = region_whole(image, part, level, 0).box.extent;
    const struct box box = clip_box(note->box, whole);
    if (note->kind != NOTE_STORAGE &&
        (!volume(box.extent) || add_write(replay, device, cell, part, box))) {
        if (volume(box.extent) == volume(whole))
            cell->covered_parts |= (uint8_t)(1U << part);
        return;
    }
    cell->compares = cell->needs_load = true;
}

static void touch_cell(struct replay *replay, const struct device *device,
                       const struct visit *visit, const struct note *note, uint32_t index,
                       uint32_t parts)
{
    const struct image *image = visit->image;
    struct cell *cell = &replay->cells.items[visit->first_cell + index];
    if (claim_layout(replay, cell, note) &&
        !ARRAY_APPEND(device->callbacks, &replay->transitions,
                      full_transition(OBJECT_HANDLE(VkImage, image),
                                      cell_range(device, image, index), cell->current,
                                      note->layout)))
        replay->out_of_memory = true;
    /* An earlier command buffer's claim stands until this one makes one. */
    if (note->claim != LAYOUT_LIKELY || !cell->last_touched_by)
        cell->last_touched_by = replay->length;
    cell->needs_load |= image->sharing->snapshot != NULL;
    if (note->kind == NOTE_TRANSITION) {
        cell->current = note->new_layout;
        cell->is_certain = true;
        return;
    }
    for (; parts; parts &= parts - 1)
        access_part(replay, device, image, cell, note, (uint32_t)__builtin_ctz(parts),
                    index / image->layers % image->levels);
}

static uint32_t end_of(uint32_t first, uint32_t count, uint32_t limit)
{
    return first < limit && count < limit - first ? first + count : limit;
}

static void replay_image_note(struct replay *replay, const struct device *device,
                              const struct note *note)
{
    struct image *image = map_get(&device->shared_images, note->subject);
    struct visit *visit = image && (image->sharing->is_mirrored || image->sharing->shadow)
                              ? visit_of(replay, device, image)
                              : NULL;
    if (!visit)
        return;
    visit->is_accessed |= note->kind != NOTE_TRANSITION;
    visit->is_written |= note->kind > NOTE_READ;
    if (!image->sharing->is_mirrored)
        return;
    const VkImageSubresourceRange *range = &note->range;
    const uint32_t last_level = end_of(range->baseMipLevel, range->levelCount, image->levels),
                   last_layer = end_of(range->baseArrayLayer, range->layerCount, image->layers);
    for (uint32_t group = 0; group < cell_groups(device, image); group++) {
        const uint32_t parts = cell_parts(device, image, group) &
                               parts_of_aspects(image->sharing->format, range->aspectMask);
        for (uint32_t level = range->baseMipLevel; parts && level < last_level; level++) {
            for (uint32_t layer = range->baseArrayLayer; layer < last_layer; layer++)
                touch_cell(replay, device, visit, note, cell_index(image, group, level, layer),
                           parts);
        }
    }
}

static void replay_any_image(struct replay *replay, const struct device *device)
{
    const VkImageUsageFlags in_descriptors = VK_IMAGE_USAGE_SAMPLED_BIT |
                                             VK_IMAGE_USAGE_STORAGE_BIT |
                                             VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    MAP_FOR_EACH (const struct image, image, &device->shared_images) {
        const struct note note = {
            .subject = image->sharing->id,
            .kind = image->usage & VK_IMAGE_USAGE_STORAGE_BIT ? NOTE_STORAGE : NOTE_READ,
            .claim = LAYOUT_LIKELY,
            .layout = VK_IMAGE_LAYOUT_GENERAL,
            .range = {~0U, 0, VK_REMAINING_MIP_LEVELS, 0, VK_REMAINING_ARRAY_LAYERS},
        };
        if (image->sharing->is_settled && ((image->usage | image->stencil_usage) & in_descriptors))
            replay_image_note(replay, device, &note);
    }
}

static void replay_late_set(struct replay *replay, const struct device *device,
                            VkDescriptorSet handle)
{
    const struct descriptor_set *set = find_descriptor_set(device, handle);
    if (!set)
        return;
    MAP_FOR_EACH (const struct note, note, &set->slots)
        replay_image_note(replay, device, note);
    if (set->is_unknown)
        replay_any_image(replay, device);
}

void replay_commands(struct replay *replay, struct device *device,
                     const struct command_buffer *commands)
{
    replay->length++;
    replay->transitions.count = 0;
    ARRAY_FOR_EACH (note, &commands->notes) {
        if (note_is_of_image(note))
            replay_image_note(replay, device, note);
        else if (note->kind == NOTE_LATE_SET)
            replay_late_set(replay, device, HANDLE_FROM_BITS(VkDescriptorSet, note->subject));
        else if (note->kind == NOTE_ANY_IMAGE)
            replay_any_image(replay, device);
    }
}

void replay_end_run(struct replay *replay, struct device *device)
{
    if (!ARRAY_RESERVE(device->callbacks, &replay->old_layouts, replay->cells.count)) {
        replay->out_of_memory = true;
        return;
    }
    ARRAY_FOR_EACH (visit, &replay->visits) {
        const struct sharing *sharing = visit->image->sharing;
        for (uint32_t i = 0; sharing->is_mirrored && i < cell_count(device, visit->image); i++) {
            replay->old_layouts.items[replay->old_layouts.count++] =
                (struct old_layout){&sharing->layouts[i], sharing->layouts[i]};
            sharing->layouts[i] = replay->cells.items[visit->first_cell + i].current;
        }
    }
}

void replay_conclude(struct replay *replay, bool was_submitted)
{
    for (uint32_t i = replay->old_layouts.count; !was_submitted && i-- > 0;)
        *replay->old_layouts.items[i].place = replay->old_layouts.items[i].value;
    replay->old_layouts.count = 0;
    replay->out_of_memory = false;
}

void replay_finish(struct replay *replay)
{
    ARRAY_FINISH(&replay->visits);
    ARRAY_FINISH(&replay->cells);
    ARRAY_FINISH(&replay->writes);
    ARRAY_FINISH(&replay->transitions);
    ARRAY_FINISH(&replay->old_layouts);
}
