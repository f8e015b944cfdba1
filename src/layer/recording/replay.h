/*
 * Plays the uses of a run of command buffers, to learn what must be loaded before it and stored
 * after it. All zeroes is an empty replay.
 */
#ifndef LAYER_RECORDING_REPLAY_H
#define LAYER_RECORDING_REPLAY_H

#include "backing/run_uses.h"
#include "recording/command_buffer.h"

struct replay {
    struct run_uses run;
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

/* These need the follow lock. */
void replay_begin_run(struct replay *replay, struct device *device, struct driver_queue *queue);
void replay_commands(struct replay *replay, struct device *device,
                     const struct command_buffer *commands);
/* Makes the run's last layouts the images' own. */
void replay_end_run(struct replay *replay, struct device *device);
/* Ends a submission. One that failed puts back the layouts of all its runs. */
void replay_conclude(struct replay *replay, bool was_submitted);

void replay_finish(struct replay *replay);

#endif
