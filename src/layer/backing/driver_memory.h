/* The driver's allocations: its own, its heaps and its imports of host memory. */
#ifndef LAYER_BACKING_DRIVER_MEMORY_H
#define LAYER_BACKING_DRIVER_MEMORY_H

#include "core/memory.h"

#define MEMORY_COHERENT (VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT)

struct memory_request {
    VkDeviceSize size;
    uint32_t type_bits;     /* Followed where possible. */
    const void *extensions; /* Continues the allocation's chain. */
    const VkAllocationCallbacks *callbacks;
};

/* On failure these leave `*memory` null. The first prefers device-local memory. */
VkResult driver_memory_allocate(struct device *device, struct memory_request request,
                                VkDeviceMemory *memory);
/* The driver's own MTLHeap, which the caller releases. */
VkResult driver_heap_allocate(struct device *device, struct memory_request request,
                              VkDeviceMemory *memory, vkmtl_heap **heap);
VkResult driver_heap_of(struct device *device, VkDeviceMemory memory, vkmtl_heap **heap);
/* An import starts on a page, so the place has the offset of `bytes`. */
VkResult driver_memory_import(struct device *device, struct memory_request request, uint8_t *bytes,
                              struct memory_place *place);
/* The best of these types for the host to read and write, or else of all. */
uint32_t driver_mappable_type(const struct device *device, uint32_t type_bits);

/* Whether a failed import is the driver's opinion of those pages, and not a lack of memory. */
static inline bool import_was_refused(VkResult result)
{
    return result != VK_SUCCESS && result != VK_ERROR_OUT_OF_HOST_MEMORY &&
           result != VK_ERROR_DEVICE_LOST;
}

/* For transfers. */
VkResult driver_buffer_create(struct device *device, VkDeviceSize size,
                              VkExternalMemoryHandleTypeFlags types, VkBuffer *buffer);

/* A buffer that the layer's own copies read and write. All zeroes is none. */
struct transfer_buffer {
    VkBuffer buffer;
    struct memory_place place; /* Its offset is that of the first byte in the buffer. */
    uint8_t *mapping;          /* NULL for an import. */
};

/* On failure these leave none. */
VkResult transfer_buffer_import(struct transfer_buffer *transfer, struct device *device,
                                uint8_t *bytes, size_t size);
VkResult transfer_buffer_allocate(struct transfer_buffer *transfer, struct device *device,
                                  size_t size);
void transfer_buffer_finish(struct transfer_buffer *transfer, struct device *device);

#endif
