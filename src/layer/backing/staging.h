/*
 * A buffer that both APIs can copy through, for texels that have no address. Where the driver
 * cannot import it, the driver has a second one. A queue has one at a time, as its batches take
 * turns. References are counted under the queue's lock.
 */
#ifndef LAYER_BACKING_STAGING_H
#define LAYER_BACKING_STAGING_H

#include "backing/driver_memory.h"

struct staging {
    uint32_t references;
    size_t size;
    vkmtl_buffer *buffer;
    uint8_t *bytes; /* Its contents. */
    struct transfer_buffer transfer;
};

/* Replaces `*staging`, which may be NULL, if it is smaller than `size`. */
VkResult staging_reserve(struct staging **staging, struct device *device, size_t size);
void staging_unref(struct staging *staging, struct device *device);

/* Show the driver what the host or Metal put in the buffer, and the reverse. */
void staging_push(const struct staging *staging, size_t offset, size_t size);
void staging_pull(const struct staging *staging, size_t offset, size_t size);

#endif
