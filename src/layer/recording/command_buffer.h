/* A VkCommandBuffer and its pool. */
#ifndef LAYER_RECORDING_COMMAND_BUFFER_H
#define LAYER_RECORDING_COMMAND_BUFFER_H

#include "recording/blit_proxy.h"
#include "recording/use.h"
#include "resources/image_view.h"

struct command_pool {
    struct object object;
    struct list buffers;
};

struct command_buffer {
    struct object object;
    struct link in_pool;
    const VkAllocationCallbacks *callbacks; /* The pool's, or else the device's. */
    ARRAY(struct use) uses;
    struct proxy_images proxy_images;
    uint64_t recording; /* Differs for every recording on the device. */
    VkResult failure;   /* For vkEndCommandBuffer to return. */
    bool is_secondary;
};

void command_buffer_add_use(struct command_buffer *commands, struct use use);
void record_use(const struct device *device, VkCommandBuffer handle, struct use use);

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
