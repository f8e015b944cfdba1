/* Allocation through the program's VkAllocationCallbacks. Only on threads inside a Vulkan call. */
#ifndef LAYER_UTIL_HOST_MEMORY_H
#define LAYER_UTIL_HOST_MEMORY_H

#include <stddef.h>

#include "util/vulkan.h"

/* Zeroed and aligned to 8 bytes, or NULL. A NULL `callbacks` means the C library. */
void *host_alloc(const VkAllocationCallbacks *callbacks, size_t size,
                 VkSystemAllocationScope scope);
/* A block remembers its allocator. */
void host_free(void *block);

/* For a driver's object that would otherwise inherit the program's. */
extern const VkAllocationCallbacks libc_callbacks;

#endif
