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
    size_t offset; /* In the staging buffer. */
    uint32_t load; /* For a store that compares: the load with what the texels were. */
};

struct barriers {
    ARRAY(VkImageMemoryBarrier) before, after;
};

/* All zeroes is none. It keeps its arrays from one use to the next. */
struct traffic {
    ARRAY(struct image *) images; /* Referenced. */
    ARRAY(struct copy) loads, stores;
    struct barriers around_loads, around_stores;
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

static inline bool traffic_has_prologue(const struct traffic *traffic)
{
    return traffic->around_loads.before.count > 0;
}

static inline bool traffic_has_epilogue(const struct traffic *traffic)
{
    return traffic->stores.count > 0;
}

void traffic_record_prologue(struct traffic *traffic, const struct device *device,
                             VkCommandBuffer commands);
void traffic_record_epilogue(struct traffic *traffic, const struct device *device,
                             VkCommandBuffer commands);

/* The host's part. These allocate nothing of the program's, and can be tried again if they fail. */
bool traffic_load(const struct traffic *traffic, struct device *device);
bool traffic_store(const struct traffic *traffic, struct device *device);

#endif
