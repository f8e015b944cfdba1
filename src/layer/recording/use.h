/* What a command buffer does to followed images and shared events, noted as it is recorded. */
#ifndef LAYER_RECORDING_USE_H
#define LAYER_RECORDING_USE_H

#include "backing/texels.h"

enum use_kind {
    USE_TRANSITION,
    USE_READ,
    USE_OVERWRITE, /* Writes all of `box`, and reads nothing. */
    USE_MODIFY,    /* Writes within `box`. */
    USE_STORAGE,   /* May write anywhere, or nowhere. */
    /* The rest concern no single image. */
    USE_LATE_SET,  /* A descriptor set that can change until submission. */
    USE_ANY_IMAGE, /* Descriptors that the layer cannot see. */
    USE_EVENT_SET,
    USE_EVENT_RESET,
    USE_EVENT_WAIT,
};

enum layout_claim {
    LAYOUT_STATED,
    LAYOUT_LIKELY,  /* A descriptor's, which may go unused. */
    LAYOUT_IMPOSED, /* The layer put it in a barrier, and must make it true. */
};

struct use {
    uint64_t subject; /* A handle. */
    uint16_t
        serial; /* Of an image, or 0: a descriptor may outlive it, and its handle go to another. */
    enum use_kind kind;
    enum layout_claim claim;
    VkImageLayout layout;     /* At that point; UNDEFINED says nothing. */
    VkImageLayout new_layout; /* Of a transition. */
    VkImageSubresourceRange range;
    struct box box; /* Clipped to each level when it is used. */
};

static inline struct use use_of_image(const struct image *image, enum use_kind kind,
                                      VkImageLayout layout, VkImageSubresourceRange range)
{
    return (struct use){.subject = image->object.handle,
                        .serial = image_serial(image),
                        .kind = kind,
                        .layout = layout,
                        .range = range,
                        .box = WHOLE_BOX};
}

static inline bool use_is_of_image(const struct use *use)
{
    return use->kind <= USE_STORAGE;
}

static inline bool use_is_of_event(const struct use *use)
{
    return use->kind >= USE_EVENT_SET;
}

#endif
