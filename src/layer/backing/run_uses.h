/* What a run of command buffers does to followed images. A run is what the layer copies around. */
#ifndef LAYER_BACKING_RUN_USES_H
#define LAYER_BACKING_RUN_USES_H

#include "backing/texels.h"
#include "core/driver_queue.h"

/* The state of one subresource (see core/subresource.h) within the run. */
struct subresource_use {
    VkImageLayout start, current;
    uint32_t last_touched_by; /* A command buffer's place in the run, from 1; 0 when untouched. */
    uint32_t first_write;     /* An index into `writes`, from 1. */
    uint8_t write_count;
    uint8_t covered_parts; /* Written whole, so later reads need no load. */
    bool is_certain;       /* A command has stated the layout. */
    bool is_imposed;       /* The layer must establish `start`, whatever came before. */
    bool needs_load;
    bool discards; /* The driver is told that it may drop the texels. */
    bool compares; /* Its writes are found by comparing it with what was loaded. */
};

struct write {
    struct box box;
    uint32_t part;
    uint32_t next;
};

struct image_use {
    struct image *image;
    uint32_t first_subresource;
    bool is_read, is_written; /* May be. */
};

struct run_uses {
    struct driver_queue *queue;
    ARRAY(struct image_use) images;
    ARRAY(struct subresource_use) subresources; /* Only of images that the driver copies. */
    ARRAY(struct write) writes;
};

#endif
