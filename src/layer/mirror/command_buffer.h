/* A VkCommandBuffer and its pool. */
#ifndef LAYER_MIRROR_COMMAND_BUFFER_H
#define LAYER_MIRROR_COMMAND_BUFFER_H

#include "images/detour.h"
#include "images/image_view.h"
#include "mirror/note.h"

struct command_pool {
    struct object object;
    struct list buffers;
};

struct command_buffer {
    struct object object;
    struct link in_pool;
    const VkAllocationCallbacks *callbacks; /* The pool's, or else the device's. */
    ARRAY(struct note) notes;
    struct stand_ins stand_ins;
    uint64_t recording; /* Differs for every recording on the device. */
    VkResult failure;   /* For vkEndCommandBuffer to return. */
    bool is_secondary;
};

void command_buffer_note(struct command_buffer *commands, struct note note);
void note_command(const struct device *device, VkCommandBuffer handle, struct note note);

/* A note of everything that a view of a tracked image shows. */
struct note note_of_view(const struct image_view *view, enum note_kind kind, VkImageLayout layout);

/* NULL unless its image is tracked. */
static inline const struct image_view *find_tracked_view(const struct device *device,
                                                         VkImageView handle)
{
    const struct image_view *view =
        MAY_BE_WATCHED(device, handle) ? find_image_view(device, handle) : NULL;
    return view && image_is_tracked(view->image) ? view : NULL;
}

#endif
