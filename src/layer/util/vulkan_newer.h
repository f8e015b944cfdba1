/* The parts of Vulkan that the layer must follow even when it is built on older headers. */
#ifndef LAYER_UTIL_VULKAN_NEWER_H
#define LAYER_UTIL_VULKAN_NEWER_H

#include <vkmetal/vulkan.h>

#define EXTENSIBLE                                                                                 \
    VkStructureType sType;                                                                         \
    const void *pNext

#ifndef VK_VERSION_1_4
#define VK_FORMAT_A1B5G5R5_UNORM_PACK16 ((VkFormat)1000470000)
#define VK_IMAGE_USAGE_HOST_TRANSFER_BIT ((VkImageUsageFlagBits)0x400000)
#define VK_FORMAT_A8_UNORM ((VkFormat)1000470001)
#define VK_STRUCTURE_TYPE_BUFFER_USAGE_FLAGS_2_CREATE_INFO ((VkStructureType)1000470006)
#define VK_STRUCTURE_TYPE_MEMORY_TO_IMAGE_COPY ((VkStructureType)1000270002)
#define VK_STRUCTURE_TYPE_IMAGE_TO_MEMORY_COPY ((VkStructureType)1000270003)
#define VK_STRUCTURE_TYPE_COPY_IMAGE_TO_MEMORY_INFO ((VkStructureType)1000270004)
#define VK_STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INFO ((VkStructureType)1000270005)
#define VK_STRUCTURE_TYPE_BIND_MEMORY_STATUS ((VkStructureType)1000545002)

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

typedef struct VkMemoryToImageCopy {
    EXTENSIBLE;
    const void *pHostPointer;
    uint32_t memoryRowLength, memoryImageHeight;
    VkImageSubresourceLayers imageSubresource;
    VkOffset3D imageOffset;
    VkExtent3D imageExtent;
} VkMemoryToImageCopy;

typedef struct VkImageToMemoryCopy {
    EXTENSIBLE;
    void *pHostPointer;
    uint32_t memoryRowLength, memoryImageHeight;
    VkImageSubresourceLayers imageSubresource;
    VkOffset3D imageOffset;
    VkExtent3D imageExtent;
} VkImageToMemoryCopy;

typedef struct VkCopyMemoryToImageInfo {
    EXTENSIBLE;
    VkFlags flags;
    VkImage dstImage;
    VkImageLayout dstImageLayout;
    uint32_t regionCount;
    const VkMemoryToImageCopy *pRegions;
} VkCopyMemoryToImageInfo;

typedef struct VkCopyImageToMemoryInfo {
    EXTENSIBLE;
    VkFlags flags;
    VkImage srcImage;
    VkImageLayout srcImageLayout;
    uint32_t regionCount;
    const VkImageToMemoryCopy *pRegions;
} VkCopyImageToMemoryInfo;

typedef struct VkCopyImageToImageInfo {
    EXTENSIBLE;
    VkFlags flags;
    VkImage srcImage;
    VkImageLayout srcImageLayout;
    VkImage dstImage;
    VkImageLayout dstImageLayout;
    uint32_t regionCount;
    const VkImageCopy2 *pRegions;
} VkCopyImageToImageInfo;

typedef struct VkHostImageLayoutTransitionInfo {
    EXTENSIBLE;
    VkImage image;
    VkImageLayout oldLayout, newLayout;
    VkImageSubresourceRange subresourceRange;
} VkHostImageLayoutTransitionInfo;

typedef VkResult(VKAPI_PTR *PFN_vkCopyMemoryToImage)(VkDevice, const VkCopyMemoryToImageInfo *);
typedef VkResult(VKAPI_PTR *PFN_vkCopyImageToMemory)(VkDevice, const VkCopyImageToMemoryInfo *);
typedef VkResult(VKAPI_PTR *PFN_vkCopyImageToImage)(VkDevice, const VkCopyImageToImageInfo *);
typedef VkResult(VKAPI_PTR *PFN_vkTransitionImageLayout)(VkDevice, uint32_t,
                                                         const VkHostImageLayoutTransitionInfo *);
#endif

#ifndef VK_EXT_zero_initialize_device_memory
#define VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT ((VkImageLayout)1000620000)
#define VK_MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT ((VkMemoryAllocateFlagBits)8)
#endif

#ifndef VK_KHR_swapchain_maintenance1
typedef PFN_vkReleaseSwapchainImagesEXT PFN_vkReleaseSwapchainImagesKHR;
#endif

#ifndef VK_EXT_descriptor_heap
typedef struct VkBindHeapInfoEXT VkBindHeapInfoEXT;
typedef void(VKAPI_PTR *PFN_vkCmdBindResourceHeapEXT)(VkCommandBuffer, const VkBindHeapInfoEXT *);

typedef struct VkImageDescriptorInfoEXT {
    EXTENSIBLE;
    const VkImageViewCreateInfo *pView;
    VkImageLayout layout;
} VkImageDescriptorInfoEXT;

typedef struct VkResourceDescriptorInfoEXT {
    EXTENSIBLE;
    VkDescriptorType type;
    union {
        const VkImageDescriptorInfoEXT *pImage; /* The other members are pointers too. */
    } data;
} VkResourceDescriptorInfoEXT;

typedef struct VkHostAddressRangeEXT VkHostAddressRangeEXT;
typedef VkResult(VKAPI_PTR *PFN_vkWriteResourceDescriptorsEXT)(VkDevice, uint32_t,
                                                               const VkResourceDescriptorInfoEXT *,
                                                               const VkHostAddressRangeEXT *);
typedef VkResult(VKAPI_PTR *PFN_vkGetImageOpaqueCaptureDataEXT)(VkDevice, uint32_t, const VkImage *,
                                                                VkHostAddressRangeEXT *);
#endif

#ifndef VK_KHR_copy_memory_indirect
typedef struct VkCopyMemoryToImageIndirectInfoKHR {
    EXTENSIBLE;
    VkFlags srcCopyFlags;
    uint32_t copyCount;
    struct {
        VkDeviceAddress address;
        VkDeviceSize size, stride;
    } copyAddressRange;
    VkImage dstImage;
    VkImageLayout dstImageLayout;
    const VkImageSubresourceLayers *pImageSubresources;
} VkCopyMemoryToImageIndirectInfoKHR;

typedef void(VKAPI_PTR *PFN_vkCmdCopyMemoryToImageIndirectKHR)(
    VkCommandBuffer, const VkCopyMemoryToImageIndirectInfoKHR *);
#endif

#ifndef VK_KHR_device_address_commands
typedef struct VkDeviceMemoryImageCopyKHR {
    EXTENSIBLE;
    struct {
        VkDeviceAddress address;
        VkDeviceSize size;
    } addressRange;
    VkFlags addressFlags;
    uint32_t addressRowLength, addressImageHeight;
    VkImageSubresourceLayers imageSubresource;
    VkImageLayout imageLayout;
    VkOffset3D imageOffset;
    VkExtent3D imageExtent;
} VkDeviceMemoryImageCopyKHR;

typedef struct VkCopyDeviceMemoryImageInfoKHR {
    EXTENSIBLE;
    VkImage image;
    uint32_t regionCount;
    const VkDeviceMemoryImageCopyKHR *pRegions;
} VkCopyDeviceMemoryImageInfoKHR;

typedef void(VKAPI_PTR *PFN_vkCmdCopyMemoryToImageKHR)(VkCommandBuffer,
                                                       const VkCopyDeviceMemoryImageInfoKHR *);
typedef PFN_vkCmdCopyMemoryToImageKHR PFN_vkCmdCopyImageToMemoryKHR;
#endif

#undef EXTENSIBLE

#endif
