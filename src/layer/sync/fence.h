/* A fence is held from the program's submission until its job reaches the driver. */
#ifndef LAYER_SYNC_FENCE_H
#define LAYER_SYNC_FENCE_H

#include "sync/hub.h"

bool fence_hold(struct device *device, VkFence fence);
/* The caller then wakes the hub. */
void fence_release(struct device *device, VkFence fence);

#endif
