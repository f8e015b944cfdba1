/* Vulkan, with the parts of 1.4 that the layer must follow even when built on older headers. */
#ifndef LAYER_UTIL_VULKAN_H
#define LAYER_UTIL_VULKAN_H

#include <vkmetal/vulkan.h>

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

#ifndef VK_VERSION_1_4
#define VK_FORMAT_A1B5G5R5_UNORM_PACK16 ((VkFormat)1000470000)
#define VK_IMAGE_USAGE_HOST_TRANSFER_BIT ((VkImageUsageFlagBits)0x400000)
#define VK_FORMAT_A8_UNORM ((VkFormat)1000470001)
#define VK_STRUCTURE_TYPE_BUFFER_USAGE_FLAGS_2_CREATE_INFO ((VkStructureType)1000470006)
#define VK_STRUCTURE_TYPE_BIND_MEMORY_STATUS ((VkStructureType)1000545002)

#define EXTENSIBLE                                                                                 \
    VkStructureType sType;                                                                         \
    const void *pNext

typedef struct VkBufferUsageFlags2CreateInfo {
    EXTENSIBLE;
    VkFlags64 usage;
} VkBufferUsageFlags2CreateInfo;

typedef struct VkBindMemoryStatus {
    EXTENSIBLE;
    VkResult *pResult;
} VkBindMemoryStatus;

typedef struct VkMemoryMapInfo {
    EXTENSIBLE;
    VkMemoryMapFlags flags;
    VkDeviceMemory memory;
    VkDeviceSize offset, size;
} VkMemoryMapInfo;

typedef struct VkMemoryUnmapInfo {
    EXTENSIBLE;
    VkFlags flags;
    VkDeviceMemory memory;
} VkMemoryUnmapInfo;

typedef struct VkBindDescriptorSetsInfo {
    EXTENSIBLE;
    VkShaderStageFlags stageFlags;
    VkPipelineLayout layout;
    uint32_t firstSet, descriptorSetCount;
    const VkDescriptorSet *pDescriptorSets;
    uint32_t dynamicOffsetCount;
    const uint32_t *pDynamicOffsets;
} VkBindDescriptorSetsInfo;

typedef struct VkPushDescriptorSetInfo {
    EXTENSIBLE;
    VkShaderStageFlags stageFlags;
    VkPipelineLayout layout;
    uint32_t set, descriptorWriteCount;
    const VkWriteDescriptorSet *pDescriptorWrites;
} VkPushDescriptorSetInfo;

typedef struct VkPushDescriptorSetWithTemplateInfo {
    EXTENSIBLE;
    VkDescriptorUpdateTemplate descriptorUpdateTemplate;
    VkPipelineLayout layout;
    uint32_t set;
    const void *pData;
} VkPushDescriptorSetWithTemplateInfo;

typedef struct VkDeviceImageSubresourceInfo {
    EXTENSIBLE;
    const VkImageCreateInfo *pCreateInfo;
    const VkImageSubresource2EXT *pSubresource;
} VkDeviceImageSubresourceInfo;

typedef VkSubresourceLayout2EXT VkSubresourceLayout2;

#undef EXTENSIBLE

typedef VkResult(VKAPI_PTR *PFN_vkMapMemory2)(VkDevice, const VkMemoryMapInfo *, void **);
typedef VkResult(VKAPI_PTR *PFN_vkUnmapMemory2)(VkDevice, const VkMemoryUnmapInfo *);
typedef void(VKAPI_PTR *PFN_vkCmdBindDescriptorSets2)(VkCommandBuffer,
                                                      const VkBindDescriptorSetsInfo *);
typedef void(VKAPI_PTR *PFN_vkCmdPushDescriptorSet2)(VkCommandBuffer,
                                                     const VkPushDescriptorSetInfo *);
typedef void(VKAPI_PTR *PFN_vkCmdPushDescriptorSetWithTemplate2)(
    VkCommandBuffer, const VkPushDescriptorSetWithTemplateInfo *);
typedef void(VKAPI_PTR *PFN_vkGetDeviceImageSubresourceLayout)(VkDevice,
                                                               const VkDeviceImageSubresourceInfo *,
                                                               VkSubresourceLayout2 *);
typedef PFN_vkCmdPushDescriptorSetKHR PFN_vkCmdPushDescriptorSet;
typedef PFN_vkCmdPushDescriptorSetWithTemplateKHR PFN_vkCmdPushDescriptorSetWithTemplate;
#endif

#endif
