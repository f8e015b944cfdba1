/*
 * A linear image must show through its memory's mapping, even when its Metal storage cannot be in
 * that memory. The host remembers the texels on which the two last agreed, and merges: it copies
 * each side's changes to the other.
 */
#ifndef LAYER_BACKING_MAPPED_IMAGE_H
#define LAYER_BACKING_MAPPED_IMAGE_H

#include "backing/shared_image.h"

/* Whether the host can reach the memory of each of the image's bindings for good. */
bool mapped_image_is_possible(const struct device *device, const struct image *image);
/* Says which side's texels count at the first merge. */
VkResult mapped_image_start(struct device *device, struct image *image, bool storage_came_first);
void mapped_image_stop(struct device *device, struct image *image);

/* These do nothing to other images. False when Metal could not copy; nothing is lost then. */
bool mapped_image_merge(struct device *device, struct image *image);
/* The memory itself if it is copied, and every image in it. Needs the mapping lock. */
bool mapped_memory_merge(struct device *device, struct memory *memory);

#endif
