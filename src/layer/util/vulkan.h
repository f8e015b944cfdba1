/* Vulkan, and short names for what the layer says often. */
#ifndef LAYER_UTIL_VULKAN_H
#define LAYER_UTIL_VULKAN_H

#include "util/vulkan_newer.h"

/* Non-dispatchable handles are pointers on 64-bit targets and integers on others. */
#define HANDLE_BITS(handle) ((uint64_t)(uintptr_t)(handle))
#define HANDLE_FROM_BITS(type, bits)                                                               \
    ((type)(uintptr_t)(bits)) /* NOLINT(performance-no-int-to-ptr) */
_Static_assert(sizeof(uintptr_t) == sizeof(uint64_t), "handles are kept in 64-bit words");

#define HOST_HANDLE_TYPE VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT
#define BUFFER_HANDLE_TYPE VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLBUFFER_BIT_EXT
#define TEXTURE_HANDLE_TYPE VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLTEXTURE_BIT_EXT
#define HEAP_HANDLE_TYPE VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLHEAP_BIT_EXT
#define METAL_HANDLE_TYPES ((VkFlags)(BUFFER_HANDLE_TYPE | TEXTURE_HANDLE_TYPE | HEAP_HANDLE_TYPE))

#define EXPORT_BIT(NAME) VK_EXPORT_METAL_OBJECT_TYPE_METAL_##NAME##_BIT_EXT

#endif
