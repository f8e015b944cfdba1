/* What the backings of the program's memory have in common. */
#ifndef LAYER_BACKING_SHARED_MEMORY_H
#define LAYER_BACKING_SHARED_MEMORY_H

#include "backing/backing.h"

/* For an allocation of the layer's making, which is dedicated to nothing. Sets the chain's
 * out_of_memory on failure. */
struct memory_request allocation_request(struct allocation *allocation);
/* Memory that nobody shares yet. */
VkResult memory_allocate_ordinary(struct allocation *allocation);

/* The size of the pages under memory that the layer replaced. */
size_t memory_page_bytes(const struct device *device, const struct memory *memory);

/* A shared-storage placement heap of Metal's, or NULL. */
vkmtl_heap *placement_heap_new(const struct device *device, VkDeviceSize size);
/* Gives the memory a buffer across its heap, and first such a heap if it has none. */
VkResult memory_create_buffer(const struct call *call, struct memory *memory);
/* The contents of a buffer that the host may touch, else NULL. */
uint8_t *buffer_bytes(const struct device *device, vkmtl_buffer *buffer);

/*
 * Where the driver is to bind a resource with these handle types, for the program's `place`. A null
 * memory means that the resource cannot be there.
 */
VkResult memory_translate(const struct call *call, struct memory *memory,
                          VkExternalMemoryHandleTypeFlags types, struct memory_place *place);

/* These need the mapping lock. */
/* Makes `mapping` valid, in a state that is at least `state`. */
VkResult memory_map_whole(struct device *device, struct memory *memory, enum mapping_state state);
void memory_unmap_whole(struct device *device, struct memory *memory);
/* Where the host reaches the driver's bytes for good, on host-visible memory. */
VkResult memory_driver_bytes(struct device *device, struct memory *memory, uint8_t **bytes);

#endif
