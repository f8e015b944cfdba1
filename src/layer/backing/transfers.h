/* The copies that keep mirrors and shadows true around one run of command buffers. */
#ifndef LAYER_BACKING_TRANSFERS_H
#define LAYER_BACKING_TRANSFERS_H

#include "backing/staging.h"
#include "recording/replay.h"

struct copy {
    struct image *image;
    struct region region;
    bool is_staged; /* Else the driver copies straight to or from Metal's bytes. */
    bool compares;
    bool starts_afresh; /* For a load that merges: the image was in the UNDEFINED layout. */
    size_t offset;      /* In the staging buffer. */
    uint32_t load;      /* For a store that compares: the load with what the texels were. */
};

/* One command buffer of the layer's. It is needed when `before` is not empty. */
struct transfer_pass {
    ARRAY(VkImageMemoryBarrier) before;
    ARRAY(struct copy) copies;
    ARRAY(VkImageMemoryBarrier) after;
};

/* All zeroes is none. It keeps its arrays from one use to the next. */
struct transfers {
    ARRAY(struct image *) images; /* Referenced. */
    struct transfer_pass
        read_backs; /* Before the host loads: the driver's texels, for mirrors that merge. */
    struct transfer_pass loads, stores;
    ARRAY(VkBufferImageCopy) regions;
    struct staging *staging;
    /* Whether the host has a part to play before and after the run. */
    bool host_loads, host_stores;
};

/* `staging` is the queue's. Needs the mirror lock. Clear the transfers even when this fails. */
VkResult transfers_plan(struct transfers *transfers, struct device *device, struct replay *replay,
                        struct staging **staging);
void transfers_clear(struct transfers *transfers, struct device *device);
void transfers_finish(struct transfers *transfers);

void transfers_record(struct transfers *transfers, const struct transfer_pass *pass,
                      const struct device *device, VkCommandBuffer commands);

/* The host's part. These allocate nothing of the program's, and can be tried again if they fail. */
bool transfers_load(const struct transfers *transfers, struct device *device);
bool transfers_store(const struct transfers *transfers, struct device *device);

#endif
