/* Keeping a batch of sparse binds for later. */
#ifndef LAYER_QUEUE_SPARSE_H
#define LAYER_QUEUE_SPARSE_H

#include "core/device.h"

/* The binds alone, in one block for host_free, with offsets as the driver needs them. Or NULL. */
VkBindSparseInfo *sparse_binds_copy(const struct device *device, const VkBindSparseInfo *info);

#endif
