/* What the host and the driver do around one run of command buffers, so that Metal sees the same.
 */
#ifndef LAYER_BACKING_TRANSFERS_H
#define LAYER_BACKING_TRANSFERS_H

#include "backing/run_uses.h"
#include "backing/staging.h"
#include "backing/write_hints.h"

struct copy {
    struct image *image;
    struct region region;
    struct hinted hinted;
    bool is_staged; /* Else the driver copies straight to or from Metal's bytes. */
    bool compares;
    bool merges;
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

/* Takes a subresource from the layout that it is found in to the one that the run expects. */
struct entrance {
    VkImageMemoryBarrier transition;
    uint32_t first_load, load_count; /* To make on the way. */
};

struct surface_lock {
    vkmtl_iosurface *surface;
    vkmtl_iosurface_lock_options options;
};

/* All zeroes is none. It keeps its arrays from one use to the next. */
struct transfers {
    ARRAY(struct image *) images;        /* Referenced. */
    ARRAY(struct surface_lock) surfaces; /* Whose bytes the driver touches. */
    ARRAY(struct entrance) entrances;
    /* Before the host loads: the driver's texels, for images that merge. */
    struct transfer_pass read_backs;
    struct transfer_pass loads, stores;
    ARRAY(VkBufferImageCopy) regions;
    struct staging *staging;
    /* Whether the host has a part to play before and after the run. */
    bool host_loads, host_stores;
};

/* `staging` is the queue's. These need the follow lock. Clear the transfers even on failure. */
VkResult transfers_plan(struct transfers *transfers, struct device *device, struct run_uses *run,
                        struct staging **staging);
/* Stores of every subresource that has texels, outside any run. */
VkResult transfers_plan_fetch(struct transfers *transfers, struct device *device,
                              struct image *image, struct staging **staging);
/* For backings. False without memory. */
bool transfers_add_surfaces(struct transfers *transfers, struct device *device,
                            const struct image_use *used);
bool transfers_add_copies(struct transfers *transfers, struct device *device, struct run_uses *run,
                          const struct image_use *used);
void transfers_clear(struct transfers *transfers, struct device *device);
void transfers_finish(struct transfers *transfers);

/* Fills in the barriers of `loads`: after transfers_load if the host has a part, as that may drop
 * some. */
void transfers_complete_loads(struct transfers *transfers);
void transfers_record(struct transfers *transfers, const struct transfer_pass *pass,
                      const struct device *device, VkCommandBuffer commands);

/* Does the host's loads now, and drops that part, if hints say that they are few. Nothing may be
 * left to wait for. */
void transfers_load_quickly(struct transfers *transfers, struct device *device);

/* The host's part. These allocate nothing of the program's, and can be tried again if they fail. */
bool transfers_load(struct transfers *transfers, struct device *device);
bool transfers_store(struct transfers *transfers, struct device *device);
/* Locks the surfaces, until the driver has refused the run or ended it. */
void transfers_before_sending(struct transfers *transfers);
void transfers_were_sent(const struct transfers *transfers);
void transfers_unlock_surfaces(const struct transfers *transfers);

/* Brings Metal's changes into `texels`, which are the driver's, and the driver's to Metal. */
bool merge_with_storage(struct device *device, const struct image *image,
                        const struct region *region, struct rows texels, bool starts_afresh);

/* Whether a subresource in this layout has texels, and can be put back in it after a copy. */
static inline bool layout_holds_texels(VkImageLayout layout)
{
    return layout != VK_IMAGE_LAYOUT_UNDEFINED && !layout_is_initial(layout);
}

#endif
