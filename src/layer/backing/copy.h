/* The parts of the copy backing that are no business of the other two. */
#ifndef LAYER_BACKING_COPY_H
#define LAYER_BACKING_COPY_H

#include "backing/texels.h"

/* Gives the image what its copies need, storage first. Says whether that came with texels. */
VkResult copy_start(const struct call *call, struct image *image, bool *has_texels);
/* Frees all that but the storage and the mapping. */
void copy_stop(struct device *device, struct image *image);

/* Gives a dormant image storage with the texels that it has. Needs the storage lock. */
VkResult copy_wake(const struct call *call, struct image *image);

/* Around the host's own copies, for an image that the driver's copies keep alike. */
VkResult copy_load_on_host(struct device *device, struct image *image, const struct region *region,
                           VkImageLayout layout);
VkResult copy_store_on_host(struct device *device, struct image *image, const struct region *region,
                            VkImageLayout layout);
/* Whether the two would have the same texels in the same memory. */
bool images_are_twins(const struct image *one, const struct image *other);
/* Warns if another image is bound to this image of a swapchain. */
void copy_report_alias(const struct call *call, const struct image *image);

#endif
