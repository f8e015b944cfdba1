/* What a program needs to describe a Vulkan image to Metal, and back. These work in every mode. */
#ifndef HOSTMETAL_APPLE_MOLTENVK_MVK_DATATYPES_H
#define HOSTMETAL_APPLE_MOLTENVK_MVK_DATATYPES_H

#include <MoltenVK/mvk_vulkan.h>

#include <Metal/Metal.h>

/* MTLPixelFormatInvalid and VK_FORMAT_UNDEFINED stand for a format without a twin. */
HOSTMETAL_EXTERN MTLPixelFormat mvkMTLPixelFormatFromVkFormat(VkFormat format);
HOSTMETAL_EXTERN VkFormat mvkVkFormatFromMTLPixelFormat(MTLPixelFormat format);

static inline MTLTextureType mvkMTLTextureTypeFromVkImageType(VkImageType type, uint32_t layers,
                                                              bool is_multisampled)
{
    /* A 1D image counts as 2D, as it does in MoltenVK's default configuration. */
    if (type == VK_IMAGE_TYPE_3D)
        return MTLTextureType3D;
    if (is_multisampled)
        return layers > 1 ? MTLTextureType2DMultisampleArray : MTLTextureType2DMultisample;
    return layers > 1 ? MTLTextureType2DArray : MTLTextureType2D;
}

static inline VkImageType mvkVkImageTypeFromMTLTextureType(MTLTextureType type)
{
    if (type == MTLTextureType1D || type == MTLTextureType1DArray)
        return VK_IMAGE_TYPE_1D;
    return type == MTLTextureType3D ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D;
}

static inline uint32_t mvkSampleCountFromVkSampleCountFlagBits(VkSampleCountFlagBits samples)
{
    return (uint32_t)samples;
}

static inline VkSampleCountFlagBits mvkVkSampleCountFlagBitsFromSampleCount(NSUInteger count)
{
    return (VkSampleCountFlagBits)count;
}

#endif
