/* A VkCommandBuffer and its pool. */
#ifndef LAYER_RECORDING_COMMAND_BUFFER_H
#define LAYER_RECORDING_COMMAND_BUFFER_H

#include "backing/backings.h"
#include "recording/blit_proxy.h"
#include "recording/use.h"

struct command_pool {
    struct object object;
    struct list buffers;
};

/* Of an image that the driver does not copy, in case it is shared later. */
struct layout_change {
    VkImage image;
    VkImageSubresourceRange range;
    VkImageLayout layout;
};

struct command_buffer {
    struct object object;
    struct link in_pool;
    const VkAllocationCallbacks *callbacks; /* The pool's, or else the device's. */
    ARRAY(struct use) uses;
    ARRAY(struct layout_change) layout_changes;
    struct proxy_images proxy_images;
    /* By the device's clock: when it began, and the earliest among its secondaries' beginnings and
     * its descriptor sets' allocations. */
    uint64_t recording, oldest_recording, oldest_set;
    VkResult failure; /* For vkEndCommandBuffer to return. */
    bool is_secondary;
};

void command_buffer_add_use(struct command_buffer *commands, struct use use);
void record_use(const struct device *device, VkCommandBuffer handle, struct use use);

/* `image` may be NULL unless it is watched. */
void command_buffer_add_transition(const struct device *device, struct command_buffer *commands,
                                   const struct image *image, struct use use);
/* Once it is submitted. Needs the queue's lock. */
void command_buffer_apply_layouts(const struct device *device,
                                  const struct command_buffer *commands,
                                  struct driver_queue *queue);

/* Whether it may use an image that was shared after it, or one of its descriptor sets, was made. */
static inline bool command_buffer_may_hide_uses(const struct device *device,
                                                const struct command_buffer *commands)
{
    const uint64_t shared = device->backings->last_late_share;
    return commands->oldest_recording < shared || commands->oldest_set < shared;
}

static inline bool command_buffer_concerns_layer(const struct device *device,
                                                 const struct command_buffer *commands)
{
    return commands->uses.count || command_buffer_may_hide_uses(device, commands) ||
           !is_zero(&device->backings->copied_memory_count);
}

/* A shared one. */
bool command_buffer_awaits_event(const struct command_buffer *commands);

/* A use of everything that a view of a followed image shows. */
struct use use_of_view(const struct image_view *view, enum use_kind kind, VkImageLayout layout);

/* NULL unless its image is followed. */
static inline const struct image_view *find_followed_view(const struct device *device,
                                                          VkImageView handle)
{
    const struct image_view *view =
        MAY_BE_WATCHED(device, handle) ? find_image_view(device, handle) : NULL;
    return view && image_is_followed(view->image) ? view : NULL;
}

#endif
