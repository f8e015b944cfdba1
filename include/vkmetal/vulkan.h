/* Vulkan with both Metal extensions declared, whatever the age of the installed headers. */
#ifndef VKMETAL_VULKAN_H
#define VKMETAL_VULKAN_H

#include <vulkan/vulkan.h>
#include <vulkan/vulkan_metal.h>

#define VKMETAL_LAYER_NAME "VK_LAYER_VKMETAL_interop"

/* Khronos' headers have this extension from 1.4.306 on. */
#ifndef VK_EXT_external_memory_metal
#define VK_EXT_external_memory_metal 1
#define VK_EXT_EXTERNAL_MEMORY_METAL_SPEC_VERSION 1
#define VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME "VK_EXT_external_memory_metal"

#define VK_STRUCTURE_TYPE_IMPORT_MEMORY_METAL_HANDLE_INFO_EXT ((VkStructureType)1000602000)
#define VK_STRUCTURE_TYPE_MEMORY_METAL_HANDLE_PROPERTIES_EXT ((VkStructureType)1000602001)
#define VK_STRUCTURE_TYPE_MEMORY_GET_METAL_HANDLE_INFO_EXT ((VkStructureType)1000602002)

#define VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLBUFFER_BIT_EXT                                           \
    ((VkExternalMemoryHandleTypeFlagBits)0x10000)
#define VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLTEXTURE_BIT_EXT                                          \
    ((VkExternalMemoryHandleTypeFlagBits)0x20000)
#define VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLHEAP_BIT_EXT ((VkExternalMemoryHandleTypeFlagBits)0x40000)

typedef struct VkImportMemoryMetalHandleInfoEXT {
    VkStructureType sType;
    const void *pNext;
    VkExternalMemoryHandleTypeFlagBits handleType;
    void *handle;
} VkImportMemoryMetalHandleInfoEXT;

typedef struct VkMemoryMetalHandlePropertiesEXT {
    VkStructureType sType;
    void *pNext;
    uint32_t memoryTypeBits;
} VkMemoryMetalHandlePropertiesEXT;

typedef struct VkMemoryGetMetalHandleInfoEXT {
    VkStructureType sType;
    const void *pNext;
    VkDeviceMemory memory;
    VkExternalMemoryHandleTypeFlagBits handleType;
} VkMemoryGetMetalHandleInfoEXT;

typedef VkResult(VKAPI_PTR *PFN_vkGetMemoryMetalHandleEXT)(
    VkDevice device, const VkMemoryGetMetalHandleInfoEXT *pGetMetalHandleInfo, void **pHandle);
typedef VkResult(VKAPI_PTR *PFN_vkGetMemoryMetalHandlePropertiesEXT)(
    VkDevice device, VkExternalMemoryHandleTypeFlagBits handleType, const void *pHandle,
    VkMemoryMetalHandlePropertiesEXT *pMemoryMetalHandleProperties);
#endif

#endif
