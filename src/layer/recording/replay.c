#include "recording/replay.h"

#include <string.h>

#include "core/own_commands.h"
#include "core/subresource.h"
#include "recording/descriptor_set.h"
#include "util/numbers.h"

void replay_begin_run(struct replay *replay, struct device *device, struct driver_queue *queue)
{
    replay->run.queue = queue;
    replay->run.images.count = replay->run.subresources.count = replay->run.writes.count = 0;
    replay->stamp = ++device->backings->last_run;
    replay->length = 0;
}

static struct image_use *image_use_of(struct replay *replay, const struct device *device,
                                      struct image *image)
{
    struct shared_image *shared = image->shared;
    if (shared->run_stamp == replay->stamp)
        return &replay->run.images.items[shared->run_index];
    const uint32_t count = image_is_transferred(image) ? subresource_count(device, image) : 0;
    if (!ARRAY_RESERVE(device->callbacks, &replay->run.subresources, count) ||
        !ARRAY_APPEND(device->callbacks, &replay->run.images,
                      (struct image_use){.image = image,
                                         .first_subresource = replay->run.subresources.count})) {
        replay->out_of_memory = true;
        return NULL;
    }
    for (uint32_t i = 0; i < count; i++)
        replay->run.subresources.items[replay->run.subresources.count++] = (struct subresource_use){
            .start = image_layouts(image)[i], .current = image_layouts(image)[i]};
    shared->run_stamp = replay->stamp;
    shared->run_index = replay->run.images.count - 1;
    return &replay->run.images.items[shared->run_index];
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

/* Keeps a subresource's writes apart from one another. False when they are too many or too tangled.
 */
static bool add_write(struct replay *replay, const struct device *device,
                      struct subresource_use *subresource, uint32_t part, struct box box)
{
    enum {
        MOST_WRITES = 64
    };
    for (uint32_t *link = &subresource->first_write; *link;) {
        struct write *write = &replay->run.writes.items[*link - 1];
        const uint64_t common = write->part == part ? box_overlap(&write->box, &box) : 0;
        if (common == box_volume(&box))
            return true;
        if (common == box_volume(&write->box)) {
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
    if (!ARRAY_APPEND(device->callbacks, &replay->run.writes,
                      (struct write){box, part, subresource->first_write})) {
        replay->out_of_memory = true;
        return true;
    }
    subresource->first_write = replay->run.writes.count;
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
    const struct box whole = region_whole(image, part, level, 0).box,
                     box = box_clip(use->box, whole.extent);
    if (use->kind != USE_STORAGE &&
        (!box_volume(&box) || add_write(replay, device, subresource, part, box))) {
        if (box_volume(&box) == box_volume(&whole))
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
        &replay->run.subresources.items[used->first_subresource + index];
    if (claim_layout(replay, subresource, use) &&
        !ARRAY_APPEND(device->callbacks, &replay->transitions,
                      full_transition(OBJECT_HANDLE(VkImage, image),
                                      subresource_range(device, image, index), subresource->current,
                                      use->layout)))
        replay->out_of_memory = true;
    /* An earlier command buffer's claim stands until this one makes one. */
    if (use->claim != LAYOUT_LIKELY || !subresource->last_touched_by)
        subresource->last_touched_by = replay->length;
    subresource->needs_load |= image->shared->copy_method == COPY_MERGING;
    if (use->kind == USE_TRANSITION) {
        subresource->discards |= use->layout == VK_IMAGE_LAYOUT_UNDEFINED;
        subresource->current = use->new_layout;
        subresource->is_certain = true;
        return;
    }
    for (; parts; parts &= parts - 1)
        access_part(replay, device, image, subresource, use, (uint32_t)__builtin_ctz(parts),
                    index / image->layers % image->levels);
}

static void replay_image_use(struct replay *replay, const struct device *device,
                             const struct use *use)
{
    struct image *image = map_get(&device->backings->followed, use->subject);
    struct image_use *used = image && (!use->serial || use->serial == image->shared->serial)
                                 ? image_use_of(replay, device, image)
                                 : NULL;
    if (!used)
        return;
    used->is_read |= use->kind != USE_TRANSITION && use->kind != USE_OVERWRITE;
    used->is_written |= use->kind > USE_READ;
    if (!image_is_transferred(image))
        return;
    SUBRESOURCE_FOR_EACH (walk, device, image, use->range)
        touch_subresource(replay, device, used, use, walk.index, walk.parts);
}

/* For a use that may or may not happen, anywhere in the image. */
static void replay_suspicion(struct replay *replay, const struct device *device,
                             const struct image *image, VkImageUsageFlags writes)
{
    const VkImageSubresourceRange everything = {~0U, 0, VK_REMAINING_MIP_LEVELS, 0,
                                                VK_REMAINING_ARRAY_LAYERS};
    struct use use = use_of_image(
        image, (image->kind.usage | image->stencil_usage) & writes ? USE_STORAGE : USE_READ,
        VK_IMAGE_LAYOUT_GENERAL, everything);
    use.claim = LAYOUT_LIKELY;
    if (image->shared->backing && !image_is_presented(image))
        replay_image_use(replay, device, &use);
}

static void replay_any_image(struct replay *replay, const struct device *device)
{
    MAP_FOR_EACH (const struct image, image, &device->backings->followed) {
        if ((image->kind.usage | image->stencil_usage) & DESCRIPTOR_USAGE)
            replay_suspicion(replay, device, image, VK_IMAGE_USAGE_STORAGE_BIT);
    }
}

static void replay_late_set(struct replay *replay, const struct device *device,
                            VkDescriptorSet handle)
{
    const struct descriptor_set *set = find_descriptor_set(device, handle);
    if (!set)
        return;
    pthread_mutex_lock(&device->recorder->slots_lock);
    MAP_FOR_EACH (const struct use, use, &set->slots)
        replay_image_use(replay, device, use);
    pthread_mutex_unlock(&device->recorder->slots_lock);
    if (set->is_unknown)
        replay_any_image(replay, device);
}

/* Of an image that was shared late, only the changes of layout were recorded before. */
static void replay_hidden_uses(struct replay *replay, const struct device *device,
                               const struct command_buffer *commands)
{
    const VkImageUsageFlags reads_only = VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                                         VK_IMAGE_USAGE_SAMPLED_BIT |
                                         VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    MAP_FOR_EACH (const struct image, image, &device->backings->followed) {
        if (commands->oldest_recording < image->shared->unseen_by_commands)
            replay_suspicion(replay, device, image, ~reads_only);
        else if (commands->oldest_set < image->shared->unseen_by_descriptors)
            replay_suspicion(replay, device, image, VK_IMAGE_USAGE_STORAGE_BIT);
    }
    ARRAY_FOR_EACH (change, &commands->layout_changes) {
        const struct use use = {.subject = HANDLE_BITS(change->image),
                                .kind = USE_TRANSITION,
                                .new_layout = change->layout,
                                .range = change->range};
        replay_image_use(replay, device, &use);
    }
}

void replay_commands(struct replay *replay, struct device *device,
                     const struct command_buffer *commands)
{
    replay->length++;
    replay->transitions.count = 0;
    if (command_buffer_may_hide_uses(device, commands))
        replay_hidden_uses(replay, device, commands);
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
    if (!ARRAY_RESERVE(device->callbacks, &replay->old_layouts, replay->run.subresources.count)) {
        replay->out_of_memory = true;
        return;
    }
    ARRAY_FOR_EACH (used, &replay->run.images) {
        const struct image *image = used->image;
        for (uint32_t i = 0; image_is_transferred(image) && i < subresource_count(device, image);
             i++) {
            replay->old_layouts.items[replay->old_layouts.count++] =
                (struct old_layout){&image_layouts(image)[i], image_layouts(image)[i]};
            image_layouts(image)[i] =
                replay->run.subresources.items[used->first_subresource + i].current;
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
    ARRAY_FINISH(&replay->run.images);
    ARRAY_FINISH(&replay->run.subresources);
    ARRAY_FINISH(&replay->run.writes);
    ARRAY_FINISH(&replay->transitions);
    ARRAY_FINISH(&replay->old_layouts);
}
