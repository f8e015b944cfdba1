#include "recording/barriers.h"

#include <string.h>

#include "backing/backings.h"
#include "core/subresource.h"
#include "util/numbers.h"

/* What the two kinds of image barrier have in common. */
struct transition {
    VkImageLayout from, to;
    uint32_t from_family, to_family;
};

static bool spans_overlap(uint32_t first, uint32_t count, uint32_t other_first,
                          uint32_t other_count)
{
    return first < (uint64_t)other_first + other_count && other_first < (uint64_t)first + count;
}

/* Whether the layer may choose the layout in which this command buffer finds these subresources. */
static bool is_first_claim(const struct command_buffer *commands, const struct image *image,
                           const struct use *next)
{
    enum {
        LONGEST_SEARCH = 256
    };
    if (commands->is_secondary || commands->uses.count > LONGEST_SEARCH ||
        commands->oldest_recording < image->shared->unseen_by_commands ||
        commands->oldest_set < image->shared->unseen_by_descriptors)
        return false;
    ARRAY_FOR_EACH (use, &commands->uses) {
        if (use->kind == USE_LATE_SET || use->kind == USE_ANY_IMAGE)
            return false;
        const VkImageSubresourceRange *one = &use->range, *other = &next->range;
        if (use_is_of_image(use) && use->subject == next->subject &&
            (use->claim != LAYOUT_LIKELY || use->layout != VK_IMAGE_LAYOUT_GENERAL) &&
            spans_overlap(one->baseMipLevel, one->levelCount, other->baseMipLevel,
                          other->levelCount) &&
            spans_overlap(one->baseArrayLayer, one->layerCount, other->baseArrayLayer,
                          other->layerCount))
            return false;
    }
    return true;
}

/* A copy takes all of a 3D image's slices from one layout. */
static void check_slices(struct device *device, const struct image *image,
                         VkImageSubresourceRange range)
{
    const uint32_t slices = MAX(image->extent.depth >> range.baseMipLevel, 1U);
    if (!device->enabled.slice_layouts ||
        !(image->kind.flags & VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT) ||
        (range.baseArrayLayer == 0 && range.layerCount >= slices))
        return;
    const struct call call = call_on(device, "vkCmdPipelineBarrier");
    report(&call, NOTICE_UNFOLLOWED, &image->object,
           "the image is shared by copying, and only some slices change their layout; give all of "
           "them one layout by the end of each batch");
}

static void rewrite(struct device *device, const struct command_buffer *commands,
                    const struct image *image, enum barrier_role role, struct use *use,
                    struct transition *transition)
{
    const bool is_copied = image_is_followed(image) && image_is_transferred(image);
    /* A load cannot go back to an initial layout. */
    if (layout_is_initial(transition->from) && (image_lost_initial_layout(image) || is_copied)) {
        /* A barrier that keeps the layout cannot keep it undefined. */
        if (transition->to == transition->from)
            transition->to = VK_IMAGE_LAYOUT_GENERAL;
        transition->from = VK_IMAGE_LAYOUT_UNDEFINED;
    }
    if (!is_copied)
        return;
    /* Another family loads afresh from Metal, so there is no ownership to hand over. */
    transition->from_family = transition->to_family = VK_QUEUE_FAMILY_IGNORED;
    if (transition->from == transition->to)
        return;
    check_slices(device, image, use->range);
    /* A driver may drop texels on leaving UNDEFINED, and by then they are loaded. */
    if (role == BARRIER_ALONE && transition->from == VK_IMAGE_LAYOUT_UNDEFINED &&
        is_first_claim(commands, image, use)) {
        transition->from = VK_IMAGE_LAYOUT_GENERAL;
        use->claim = LAYOUT_IMPOSED;
    }
}

static void notice_planes(struct device *device, VkImage handle, VkImageSubresourceRange range)
{
    struct image *image = range.aspectMask & PLANE_ASPECTS ? find_image(device, handle) : NULL;
    if (!transition_splits_planes(image, range))
        return;
    pthread_mutex_lock(&device->backings->follow_lock);
    image_split_plane_layouts(image);
    pthread_mutex_unlock(&device->backings->follow_lock);
}

static void follow(struct device *device, struct command_buffer *commands, VkImage handle,
                   enum barrier_role role, VkImageSubresourceRange range,
                   struct transition *transition)
{
    notice_planes(device, handle, range);
    const struct image *image = MAY_BE_WATCHED(device, handle) ? find_image(device, handle) : NULL;
    struct use use = {.subject = HANDLE_BITS(handle), .kind = USE_TRANSITION, .range = range};
    /* Equal layouts change nothing, and need not even be true. */
    bool changes = transition->from != transition->to;
    if (image && image->object.is_watched) {
        changes |= layout_is_initial(transition->from) && image_lost_initial_layout(image);
        use.serial = image_serial(image);
        rewrite(device, commands, image, role, &use, transition);
    }
    use.layout = transition->from;
    use.new_layout = transition->to;
    if (role != BARRIER_AT_SET && changes)
        command_buffer_add_transition(device, commands, image, use);
}

#define MAY_CONCERN_LAYER(device, barrier)                                                         \
    ((barrier)->oldLayout != (barrier)->newLayout || MAY_BE_WATCHED(device, (barrier)->image))

/* NOLINTBEGIN(bugprone-macro-parentheses): `Barrier` is a type. */
#define DEFINE_FOLLOW(name, Barrier)                                                               \
    const Barrier *name(struct device *device, VkCommandBuffer handle, enum barrier_role role,     \
                        uint32_t count, const Barrier *barriers, Barrier **copy)                   \
    {                                                                                              \
        *copy = NULL;                                                                              \
        struct command_buffer *commands = count ? find_command_buffer(device, handle) : NULL;      \
        for (uint32_t i = 0; commands && i < count; i++) {                                         \
            const Barrier *barrier = &barriers[i];                                                 \
            const struct transition asked = {barrier->oldLayout, barrier->newLayout,               \
                                             barrier->srcQueueFamilyIndex,                         \
                                             barrier->dstQueueFamilyIndex};                        \
            struct transition made = asked;                                                        \
            follow(device, commands, barrier->image, role, barrier->subresourceRange, &made);      \
            if (memcmp(&made, &asked, sizeof(made)) == 0)                                          \
                continue;                                                                          \
            if (!*copy && (*copy = host_alloc(commands->callbacks, count * sizeof(**copy),         \
                                              VK_SYSTEM_ALLOCATION_SCOPE_COMMAND)) != NULL)        \
                memcpy(*copy, barriers, count * sizeof(**copy));                                   \
            if (!*copy) {                                                                          \
                commands->failure = VK_ERROR_OUT_OF_HOST_MEMORY;                                   \
                break;                                                                             \
            }                                                                                      \
            (*copy)[i].oldLayout = made.from;                                                      \
            (*copy)[i].newLayout = made.to;                                                        \
            (*copy)[i].srcQueueFamilyIndex = made.from_family;                                     \
            (*copy)[i].dstQueueFamilyIndex = made.to_family;                                       \
        }                                                                                          \
        return *copy ? *copy : barriers;                                                           \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_FOLLOW(follow_barriers, VkImageMemoryBarrier)
DEFINE_FOLLOW(follow_barriers2, VkImageMemoryBarrier2)

void hook_CmdPipelineBarrier(VkCommandBuffer commands, VkPipelineStageFlags from,
                             VkPipelineStageFlags to, VkDependencyFlags flags,
                             uint32_t memory_count, const VkMemoryBarrier *memory,
                             uint32_t buffer_count, const VkBufferMemoryBarrier *buffers,
                             uint32_t image_count, const VkImageMemoryBarrier *images)
{
    struct device *device = device_of(commands);
    VkImageMemoryBarrier *copy = NULL;
    uint32_t plain = 0;
    while (plain < image_count && !MAY_CONCERN_LAYER(device, &images[plain]))
        plain++;
    if (plain < image_count)
        images = follow_barriers(device, commands, BARRIER_ALONE, image_count, images, &copy);
    device->next.CmdPipelineBarrier(commands, from, to, flags, memory_count, memory, buffer_count,
                                    buffers, image_count, images);
    if (copy)
        host_free(copy);
}

void hook_CmdPipelineBarrier2(VkCommandBuffer commands, const VkDependencyInfo *info)
{
    struct device *device = device_of(commands);
    uint32_t plain = 0;
    while (plain < info->imageMemoryBarrierCount &&
           !MAY_CONCERN_LAYER(device, &info->pImageMemoryBarriers[plain]))
        plain++;
    if (plain == info->imageMemoryBarrierCount) {
        device->next.CmdPipelineBarrier2(commands, info);
        return;
    }
    VkImageMemoryBarrier2 *copy = NULL;
    VkDependencyInfo below = *info;
    below.pImageMemoryBarriers =
        follow_barriers2(device, commands, BARRIER_ALONE, info->imageMemoryBarrierCount,
                         info->pImageMemoryBarriers, &copy);
    device->next.CmdPipelineBarrier2(commands, &below);
    host_free(copy);
}
