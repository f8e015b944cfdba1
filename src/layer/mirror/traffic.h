/* The copies that keep mirrors and shadows true around one run of command buffers. */
#ifndef LAYER_MIRROR_TRAFFIC_H
#define LAYER_MIRROR_TRAFFIC_H

#include "mirror/replay.h"
#include "mirror/staging.h"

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
struct leg {
    ARRAY(VkImageMemoryBarrier) before;
    ARRAY(struct copy) copies;
    ARRAY(VkImageMemoryBarrier) after;
};

/* All zeroes is none. It keeps its arrays from one use to the next. */
struct traffic {
    ARRAY(struct image *) images; /* Referenced. */
    struct leg peeks; /* Before the host loads: the driver's texels, for mirrors that merge. */
    struct leg loads, stores;
    ARRAY(VkBufferImageCopy) regions;
    struct staging *staging;
    /* Whether the host has a part to play before and after the run. */
    bool host_loads, host_stores;
};

/* `staging` is the queue's. Needs the mirror lock. Clear the traffic even when this fails. */
VkResult traffic_plan(struct traffic *traffic, struct device *device, struct replay *replay,
                      struct staging **staging);
void traffic_clear(struct traffic *traffic, struct device *device);
void traffic_finish(struct traffic *traffic);

void traffic_record(struct traffic *traffic, const struct leg *leg, const struct device *device,
                    VkCommandBuffer commands);

/* The host's part. These allocate nothing of the program's, and can be tried again if they fail. */
bool traffic_load(const struct traffic *traffic, struct device *device);
bool traffic_store(const struct traffic *traffic, struct device *device);

#endif
