/* A fence is held from the program's submission until its job reaches the driver. */
#ifndef LAYER_QUEUE_FENCE_H
#define LAYER_QUEUE_FENCE_H

#include "events/monitor.h"

bool fence_hold(struct device *device, VkFence fence);
/* The caller then wakes the monitor. */
void fence_release(struct device *device, VkFence fence);

#endif
