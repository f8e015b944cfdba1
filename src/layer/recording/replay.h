/*
 * Plays the uses of a run of command buffers, to learn what must be loaded before it and stored
 * after it. Everything here needs the mirror lock. All zeroes is an empty replay.
 */
#ifndef LAYER_RECORDING_REPLAY_H
#define LAYER_RECORDING_REPLAY_H

#include "recording/command_buffer.h"

/* The state of one subresource (see subresources.h) within the run. */
struct subresource_use {
    VkImageLayout start, current;
    uint32_t last_touched_by; /* A command buffer's place in the run, from 1; 0 when untouched. */
    uint32_t first_write;     /* An index into `writes`, from 1. */
    uint8_t write_count;
    uint8_t covered_parts; /* Written whole, so later reads need no load. */
    bool is_certain;       /* A command has stated the layout. */
    bool is_imposed;       /* The prologue must establish `start`, whatever came before. */
    bool needs_load;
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
    bool is_accessed, is_written;
};

struct replay {
    ARRAY(struct image_use) images;
    ARRAY(struct subresource_use) subresources;
    ARRAY(struct write) writes;
    ARRAY(VkImageMemoryBarrier) transitions; /* To record before the latest command buffer. */
    ARRAY(struct old_layout {
        VkImageLayout *place;
        VkImageLayout value;
    })
    old_layouts;
    uint64_t stamp;
    uint32_t length;
    bool out_of_memory;
};

void replay_begin_run(struct replay *replay, struct device *device);
void replay_commands(struct replay *replay, struct device *device,
                     const struct command_buffer *commands);
/* Makes the run's last layouts the images' own. */
void replay_end_run(struct replay *replay, struct device *device);

/* Ends a submission. One that failed puts back the layouts of all its runs. */
void replay_conclude(struct replay *replay, bool was_submitted);
void replay_finish(struct replay *replay);

#endif
