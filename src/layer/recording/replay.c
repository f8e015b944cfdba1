#include "recording/replay.h"

#include <string.h>

#include "core/barrier.h"
#include "core/subresource.h"
#include "recording/descriptor_set.h"
#include "util/numbers.h"

void replay_begin_run(struct replay *replay, struct device *device)
{
    replay->images.count = replay->subresources.count = replay->writes.count = 0;
    replay->stamp = ++device->last_stamp;
    replay->length = 0;
}

static struct image_use *image_use_of(struct replay *replay, const struct device *device,
                                      struct image *image)
{
    struct sharing *sharing = image->sharing;
    if (sharing->run_stamp == replay->stamp)
        return &replay->images.items[sharing->run_index];
    const uint32_t count = sharing->is_mirrored ? subresource_count(device, image) : 0;
    if (!ARRAY_RESERVE(device->callbacks, &replay->subresources, count) ||
        !ARRAY_APPEND(
            device->callbacks, &replay->images,
            (struct image_use){.image = image, .first_subresource = replay->subresources.count})) {
        replay->out_of_memory = true;
        return NULL;
    }
    for (uint32_t i = 0; i < count; i++)
        replay->subresources.items[replay->subresources.count++] =
            (struct subresource_use){.start = sharing->layouts[i], .current = sharing->layouts[i]};
    sharing->run_stamp = replay->stamp;
    sharing->run_index = replay->images.count - 1;
    return &replay->images.items[sharing->run_index];
}

/* Returns whether a transition must come before this command buffer. */
static bool claim_layout(const struct replay *replay, struct subresource_use *subresource,
                         const struct use *use)
{
    const bool was_used_earlier =
        subresource->last_touched_by && subresource->last_touched_by != replay->length;
    if (use->layout == VK_IMAGE_LAYOUT_UNDEFINED)
        return false;
    if (use->claim == LAYOUT_LIKELY) {
        /* Some programs never take an imported image out of UNDEFINED. */
        if (!subresource->is_certain && subresource->current == VK_IMAGE_LAYOUT_UNDEFINED)
            subresource->start = subresource->current = use->layout;
        return false;
    }
    if (use->claim == LAYOUT_IMPOSED && was_used_earlier)
        return subresource->current != use->layout;
    if (!subresource->is_certain) {
        subresource->start = use->layout;
        subresource->is_imposed = use->claim == LAYOUT_IMPOSED;
    }
    subresource->is_certain = true;
    subresource->current = use->layout;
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

/* Keeps a subresource's writes apart from one another. False when they are too many or too tangled.
 */
static bool add_write(struct replay *replay, const struct device *device,
                      struct subresource_use *subresource, uint32_t part, struct box box)
{
    enum {
        MOST_WRITES = 64
    };
    for (uint32_t *link = &subresource->first_write; *link;) {
        struct write *write = &replay->writes.items[*link - 1];
        const uint64_t common = write->part == part ? common_volume(&write->box, &box) : 0;
        if (common == volume(box.extent))
            return true;
        if (common == volume(write->box.extent)) {
            *link = write->next;
            subresource->write_count--;
        } else if (common) {
            return false;
        } else {
            link = &write->next;
        }
    }
    if (subresource->write_count == MOST_WRITES)
        return false;
    if (!ARRAY_APPEND(device->callbacks, &replay->writes,
                      (struct write){box, part, subresource->first_write})) {
        replay->out_of_memory = true;
        return true;
    }
    subresource->first_write = replay->writes.count;
    subresource->write_count++;
    return true;
}

static void access_part(struct replay *replay, const struct device *device,
                        const struct image *image, struct subresource_use *subresource,
                        const struct use *use, uint32_t part, uint32_t level)
{
    const bool is_covered = subresource->covered_parts >> part & 1;
    subresource->needs_load |= use->kind != USE_OVERWRITE && !is_covered;
    if (use->kind == USE_READ || is_covered)
        return;
    const VkExtent3D whole = region_whole(image, part, level, 0).box.extent;
    const struct box box = clip_box(use->box, whole);
    if (use->kind != USE_STORAGE &&
        (!volume(box.extent) || add_write(replay, device, subresource, part, box))) {
        if (volume(box.extent) == volume(whole))
            subresource->covered_parts |= (uint8_t)(1U << part);
        return;
    }
    subresource->compares = subresource->needs_load = true;
}

static void touch_subresource(struct replay *replay, const struct device *device,
                              const struct image_use *used, const struct use *use, uint32_t index,
                              uint32_t parts)
{
    const struct image *image = used->image;
    struct subresource_use *subresource =
        &replay->subresources.items[used->first_subresource + index];
    if (claim_layout(replay, subresource, use) &&
        !ARRAY_APPEND(device->callbacks, &replay->transitions,
                      full_transition(OBJECT_HANDLE(VkImage, image),
                                      subresource_range(device, image, index), subresource->current,
                                      use->layout)))
        replay->out_of_memory = true;
    /* An earlier command buffer's claim stands until this one makes one. */
    if (use->claim != LAYOUT_LIKELY || !subresource->last_touched_by)
        subresource->last_touched_by = replay->length;
    subresource->needs_load |= image->sharing->snapshot != NULL;
    if (use->kind == USE_TRANSITION) {
        subresource->current = use->new_layout;
        subresource->is_certain = true;
        return;
    }
    for (; parts; parts &= parts - 1)
        access_part(replay, device, image, subresource, use, (uint32_t)__builtin_ctz(parts),
                    index / image->layers % image->levels);
}

static uint32_t end_of(uint32_t first, uint32_t count, uint32_t limit)
{
    return first < limit && count < limit - first ? first + count : limit;
}

static void replay_image_use(struct replay *replay, const struct device *device,
                             const struct use *use)
{
    struct image *image = map_get(&device->shared_images, use->subject);
    struct image_use *used = image && (image->sharing->is_mirrored || image->sharing->shadow)
                                 ? image_use_of(replay, device, image)
                                 : NULL;
    if (!used)
        return;
    used->is_accessed |= use->kind != USE_TRANSITION;
    used->is_written |= use->kind > USE_READ;
    if (!image->sharing->is_mirrored)
        return;
    const VkImageSubresourceRange *range = &use->range;
    const uint32_t last_level = end_of(range->baseMipLevel, range->levelCount, image->levels),
                   last_layer = end_of(range->baseArrayLayer, range->layerCount, image->layers);
    for (uint32_t group = 0; group < subresource_groups(device, image); group++) {
        const uint32_t parts = subresource_parts(device, image, group) &
                               parts_of_aspects(image->sharing->format, range->aspectMask);
        for (uint32_t level = range->baseMipLevel; parts && level < last_level; level++) {
            for (uint32_t layer = range->baseArrayLayer; layer < last_layer; layer++)
                touch_subresource(replay, device, used, use,
                                  subresource_index(image, group, level, layer), parts);
        }
    }
}

static void replay_any_image(struct replay *replay, const struct device *device)
{
    const VkImageUsageFlags in_descriptors = VK_IMAGE_USAGE_SAMPLED_BIT |
                                             VK_IMAGE_USAGE_STORAGE_BIT |
                                             VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    MAP_FOR_EACH (const struct image, image, &device->shared_images) {
        const struct use use = {
            .subject = image->sharing->id,
            .kind = image->usage & VK_IMAGE_USAGE_STORAGE_BIT ? USE_STORAGE : USE_READ,
            .claim = LAYOUT_LIKELY,
            .layout = VK_IMAGE_LAYOUT_GENERAL,
            .range = {~0U, 0, VK_REMAINING_MIP_LEVELS, 0, VK_REMAINING_ARRAY_LAYERS},
        };
        if (image->sharing->is_settled && ((image->usage | image->stencil_usage) & in_descriptors))
            replay_image_use(replay, device, &use);
    }
}

static void replay_late_set(struct replay *replay, const struct device *device,
                            VkDescriptorSet handle)
{
    const struct descriptor_set *set = find_descriptor_set(device, handle);
    if (!set)
        return;
    MAP_FOR_EACH (const struct use, use, &set->slots)
        replay_image_use(replay, device, use);
    if (set->is_unknown)
        replay_any_image(replay, device);
}

void replay_commands(struct replay *replay, struct device *device,
                     const struct command_buffer *commands)
{
    replay->length++;
    replay->transitions.count = 0;
    ARRAY_FOR_EACH (use, &commands->uses) {
        if (use_is_of_image(use))
            replay_image_use(replay, device, use);
        else if (use->kind == USE_LATE_SET)
            replay_late_set(replay, device, HANDLE_FROM_BITS(VkDescriptorSet, use->subject));
        else if (use->kind == USE_ANY_IMAGE)
            replay_any_image(replay, device);
    }
}

void replay_end_run(struct replay *replay, struct device *device)
{
    if (!ARRAY_RESERVE(device->callbacks, &replay->old_layouts, replay->subresources.count)) {
        replay->out_of_memory = true;
        return;
    }
    ARRAY_FOR_EACH (used, &replay->images) {
        const struct sharing *sharing = used->image->sharing;
        for (uint32_t i = 0; sharing->is_mirrored && i < subresource_count(device, used->image);
             i++) {
            replay->old_layouts.items[replay->old_layouts.count++] =
                (struct old_layout){&sharing->layouts[i], sharing->layouts[i]};
            sharing->layouts[i] = replay->subresources.items[used->first_subresource + i].current;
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
    ARRAY_FINISH(&replay->images);
    ARRAY_FINISH(&replay->subresources);
    ARRAY_FINISH(&replay->writes);
    ARRAY_FINISH(&replay->transitions);
    ARRAY_FINISH(&replay->old_layouts);
}
