/*
 * A linear image must show through its memory's mapping, even when its Metal storage cannot be in
 * that memory. A shadow keeps the two alike: it remembers the texels they last agreed on, and
 * copies each side's changes to the other.
 */
#ifndef LAYER_BACKING_MAPPED_IMAGE_H
#define LAYER_BACKING_MAPPED_IMAGE_H

#include "core/image.h"
#include "core/memory.h"

enum shadow_kind {
    SHADOW_HOLDS_IMAGE, /* The driver's image is in the memory. */
    SHADOW_FOR_MAPPING, /* Only the host looks at the memory, so nothing is done until it is mapped.
                         */
};

/* The image's bindings must be host-visible. Says which side's texels count at first. */
VkResult shadow_start(struct device *device, struct image *image, enum shadow_kind kind,
                      bool storage_came_first);
void shadow_stop(struct device *device, struct image *image);

/* Does nothing without a shadow. False when Metal could not copy; nothing is lost then. */
bool shadow_reconcile(struct device *device, struct image *image);
/* Needs the shadow lock. */
void shadows_reconcile_memory(struct device *device, struct memory *memory);

#endif
