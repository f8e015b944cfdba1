/* Metal buffers, heaps and textures as Vulkan memory. */
#ifndef LAYER_RESOURCES_MEMORY_IMPORT_H
#define LAYER_RESOURCES_MEMORY_IMPORT_H

#include "backing/backing.h"
#include "checks/creation.h"

/* Checks the Metal object in the chain, and puts it in the memory's record. */
VkResult allocation_import(struct allocation *allocation, const struct creation *creation,
                           bool is_dedicated_to_buffer);
/* Refuses memory that is longer than the buffer or heap. A size of 0 becomes all of it. */
VkResult allocation_fit(const struct allocation *allocation, vkmtl_object *handle,
                        VkExternalMemoryHandleTypeFlagBits type);

#endif
