/* Following a program's image barriers, and changing those that would not hold beneath
 * the layer. */
#ifndef LAYER_RECORDING_BARRIERS_H
#define LAYER_RECORDING_BARRIERS_H

#include "recording/command_buffer.h"

enum barrier_role {
    BARRIER_ALONE,
    /* The two halves of an event's dependency must stay alike, and only the second is noted. */
    BARRIER_AT_SET,
    BARRIER_AT_WAIT,
};

/* The barriers to record instead: the program's own, or a copy that `*copy` owns. Free that with
 * host_free. When memory runs out, the command buffer fails at its end. */
const VkImageMemoryBarrier *follow_barriers(struct device *device, VkCommandBuffer handle,
                                            enum barrier_role role, uint32_t count,
                                            const VkImageMemoryBarrier *barriers,
                                            VkImageMemoryBarrier **copy);
const VkImageMemoryBarrier2 *follow_barriers2(struct device *device, VkCommandBuffer handle,
                                              enum barrier_role role, uint32_t count,
                                              const VkImageMemoryBarrier2 *barriers,
                                              VkImageMemoryBarrier2 **copy);

#endif
