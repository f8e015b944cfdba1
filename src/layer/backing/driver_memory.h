/* Showing host bytes to the driver, through VK_EXT_external_memory_host. */
#ifndef LAYER_BACKING_DRIVER_MEMORY_H
#define LAYER_BACKING_DRIVER_MEMORY_H

#include "core/device.h"

struct host_import {
    VkDeviceMemory memory;
    VkDeviceSize offset; /* Of the first byte asked for, as an import starts on a page. */
    VkDeviceSize size;
};

/* Fills the device's `host_memory_types`. */
VkResult host_import_probe(struct device *device);

/* Picks a type from `type_bits` where it can. `extensions` continues the allocation's chain. */
VkResult host_import_init(struct host_import *import, struct device *device, uint8_t *bytes,
                          size_t size, uint32_t type_bits, const void *extensions,
                          const VkAllocationCallbacks *callbacks);

/* Host bytes as a buffer that the layer's own copies read and write. All zeroes is none. */
struct transfer_buffer {
    struct host_import import;
    VkBuffer buffer;
};

/* Finish it even when this fails. */
VkResult transfer_buffer_init(struct transfer_buffer *transfer, struct device *device,
                              uint8_t *bytes, size_t size);
void transfer_buffer_finish(struct transfer_buffer *transfer, struct device *device);

/* Memory of the driver's own, device-local if it can be. */
VkResult allocate_driver_memory(struct device *device, const VkMemoryRequirements *requirements,
                                VkDeviceMemory *memory);

#endif
