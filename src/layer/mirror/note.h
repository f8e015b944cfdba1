/* What a command buffer does to tracked images and shared events, noted as it is recorded. */
#ifndef LAYER_MIRROR_NOTE_H
#define LAYER_MIRROR_NOTE_H

#include "images/texels.h"

enum note_kind {
    NOTE_TRANSITION,
    NOTE_READ,
    NOTE_OVERWRITE, /* Writes all of `box`, and reads nothing. */
    NOTE_MODIFY,    /* Writes within `box`. */
    NOTE_STORAGE,   /* May write anywhere, or nowhere. */
    /* The rest concern no single image. */
    NOTE_LATE_SET,  /* A descriptor set that can change until submission. */
    NOTE_ANY_IMAGE, /* Descriptors that the layer cannot see. */
    NOTE_EVENT_SET,
    NOTE_EVENT_RESET,
    NOTE_EVENT_WAIT,
};

enum layout_claim {
    LAYOUT_STATED,
    LAYOUT_LIKELY,  /* A descriptor's, which may go unused. */
    LAYOUT_IMPOSED, /* The layer put it in a barrier, and must make it true. */
};

struct note {
    uint64_t subject; /* An image's id, or a handle. */
    enum note_kind kind;
    enum layout_claim claim;
    VkImageLayout layout;     /* At that point; UNDEFINED says nothing. */
    VkImageLayout new_layout; /* Of a transition. */
    VkImageSubresourceRange range;
    struct box box; /* Clipped to each level when it is used. */
};

#define WHOLE_BOX ((struct box){.extent = {UINT32_MAX, UINT32_MAX, UINT32_MAX}})

static inline bool note_is_of_image(const struct note *note)
{
    return note->kind <= NOTE_STORAGE;
}

static inline bool note_is_of_event(const struct note *note)
{
    return note->kind >= NOTE_EVENT_SET;
}

#endif
