/* Checking a batch of sparse binds, and keeping it for later. */
#ifndef LAYER_QUEUE_SPARSE_H
#define LAYER_QUEUE_SPARSE_H

#include "core/device.h"

/* Reports memory that the driver would bind to other bytes than Metal's. */
bool sparse_binds_check(struct device *device, const VkBindSparseInfo *info);
/* The binds alone, in one block for host_free. Or NULL. */
VkBindSparseInfo *sparse_binds_copy(const struct device *device, const VkBindSparseInfo *info);

#endif
