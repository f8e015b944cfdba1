/*
 * Skipping loads of texels that the driver has already. Metal may hint at what was written since
 * it had a certain count of writes; without hints everything is loaded each time.
 */
#ifndef LAYER_BACKING_WRITE_HINTS_H
#define LAYER_BACKING_WRITE_HINTS_H

#include "backing/texels.h"

/* Of one region, by its number. */
struct load_state {
    /* Under the follow lock: grows whenever a planned run leaves the driver's texels in doubt. */
    uint32_t doubts;
    /* For whoever sends the queue's next job: with this many doubts and this write count, the two
     * sides were alike. */
    bool was_alike;
    uint32_t doubts_then;
    uint64_t count_then;
};

/* For storage that was just made: lets Metal count the writes to textures on a buffer. */
void write_hints_seal(const struct image *image);
/* Gives the image load states if all its textures have hints. False without memory. */
bool write_hints_start(struct device *device, struct image *image);
/* Of some parts of one level and layer. */
void write_hints_doubt(struct image *image, uint32_t parts, uint32_t level, uint32_t layer);

/* One load or store of a region, from its planning to its end. */
struct hinted {
    struct load_state *state; /* NULL without hints. */
    uint32_t doubts;
    uint64_t count;
};

struct hinted write_hints_plan(const struct image *image, const struct region *region);
/* Before a load, or after a store: the box in which the two sides may differ. */
struct box write_hints_read(struct hinted *hinted, const struct image *image,
                            const struct region *region);
/* Once that box has been copied, or the driver has the commands that will copy it. */
void write_hints_confirm(const struct hinted *hinted);

#endif
