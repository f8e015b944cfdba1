/* Which images, handle types and memory types the test driver says that it has. */
#include "driver_parts.h"

#define FD_HANDLE_TYPES                                                                            \
    HANDLE_TYPES(VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT |                                    \
                 VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT)
#define TARGET_FEATURES                                                                            \
    (VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT | VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT |       \
     VK_FORMAT_FEATURE_BLIT_DST_BIT)
#define ATTACHMENT_USAGE                                                                           \
    (VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT |           \
     VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT)

bool takes_handle_type(VkExternalMemoryHandleTypeFlags type, bool for_optimal_image)
{
    if (type & METAL_HANDLE_TYPES)
        return type & native_handle_types();
    if (type & HOST_HANDLE_TYPE)
        return !has_trait(TRAIT_NO_HOST_MEMORY) &&
               !(for_optimal_image && has_trait(TRAIT_LINEAR_HOST_MEMORY));
    return !(type & FD_HANDLE_TYPES) || !has_trait(TRAIT_NO_MEMORY_FDS);
}

bool takes_linear_image(VkFormat format, VkImageType type, VkImageUsageFlags usage)
{
    const bool is_depth_or_compressed =
        format >= VK_FORMAT_D16_UNORM && format <= VK_FORMAT_ASTC_12x12_SRGB_BLOCK;
    return !has_trait(TRAIT_METAL_LINEAR) ||
           (!is_depth_or_compressed && type != VK_IMAGE_TYPE_3D && !(usage & ATTACHMENT_USAGE));
}

static VkFormatFeatureFlags2 linear_features(VkFormat format, VkFormatFeatureFlags2 real)
{
    if (!takes_linear_image(format, VK_IMAGE_TYPE_2D, 0))
        return 0;
    return has_trait(TRAIT_METAL_LINEAR) ? real & ~(VkFormatFeatureFlags2)TARGET_FEATURES : real;
}

static void pose_format(VkFormat format, VkFormatProperties *properties)
{
    properties->linearTilingFeatures =
        (VkFormatFeatureFlags)linear_features(format, properties->linearTilingFeatures);
}

static VKAPI_ATTR void VKAPI_CALL get_format(VkPhysicalDevice physical, VkFormat format,
                                             VkFormatProperties *properties)
{
    NEXT(physical, GetPhysicalDeviceFormatProperties)(physical, format, properties);
    pose_format(format, properties);
}

static VKAPI_ATTR void VKAPI_CALL get_format2(VkPhysicalDevice physical, VkFormat format,
                                              VkFormatProperties2 *properties)
{
    NEXT(physical, GetPhysicalDeviceFormatProperties2)(physical, format, properties);
    pose_format(format, &properties->formatProperties);
    VkFormatProperties3 *wide = find_structure(properties, VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3);
    if (wide)
        wide->linearTilingFeatures = linear_features(format, wide->linearTilingFeatures);
}

static VkResult pose_limits(const VkPhysicalDeviceImageFormatInfo2 *info, VkResult real,
                            VkImageFormatProperties *limits)
{
    if (real != VK_SUCCESS || info->tiling != VK_IMAGE_TILING_LINEAR ||
        !has_trait(TRAIT_METAL_LINEAR))
        return real;
    limits->maxMipLevels = limits->maxArrayLayers = 1;
    limits->sampleCounts = VK_SAMPLE_COUNT_1_BIT;
    return takes_linear_image(info->format, info->type, info->usage)
               ? VK_SUCCESS
               : VK_ERROR_FORMAT_NOT_SUPPORTED;
}

static VKAPI_ATTR VkResult VKAPI_CALL get_image_limits(VkPhysicalDevice physical, VkFormat format,
                                                       VkImageType type, VkImageTiling tiling,
                                                       VkImageUsageFlags usage,
                                                       VkImageCreateFlags flags,
                                                       VkImageFormatProperties *limits)
{
    const VkPhysicalDeviceImageFormatInfo2 info = {
        .format = format, .type = type, .tiling = tiling, .usage = usage};
    const VkResult real = NEXT(physical, GetPhysicalDeviceImageFormatProperties)(
        physical, format, type, tiling, usage, flags, limits);
    return pose_limits(&info, real, limits);
}

static VkExternalMemoryProperties native_properties(VkExternalMemoryHandleTypeFlags type)
{
    test_driver.native_uses++;
    return (VkExternalMemoryProperties){
        VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT | VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT,
        type,
        type,
    };
}

/* A driver with the extension may be asked about any of its handle types, and says no to some. */
static void judge_query(const char *call, VkExternalMemoryHandleTypeFlags type)
{
    if (!native_handle_types())
        judge_handle_types(call, type);
}

static VKAPI_ATTR void VKAPI_CALL get_buffer_support(VkPhysicalDevice physical,
                                                     const VkPhysicalDeviceExternalBufferInfo *info,
                                                     VkExternalBufferProperties *properties)
{
    judge_query("vkGetPhysicalDeviceExternalBufferProperties", info->handleType);
    if (!takes_handle_type(info->handleType, false))
        properties->externalMemoryProperties =
            (VkExternalMemoryProperties){.compatibleHandleTypes = info->handleType};
    else if (info->handleType & METAL_HANDLE_TYPES)
        properties->externalMemoryProperties = native_properties(info->handleType);
    else
        NEXT(physical, GetPhysicalDeviceExternalBufferProperties)(physical, info, properties);
}

static VKAPI_ATTR VkResult VKAPI_CALL
get_image_support(VkPhysicalDevice physical, const VkPhysicalDeviceImageFormatInfo2 *info,
                  VkImageFormatProperties2 *properties)
{
    PFN_vkGetPhysicalDeviceImageFormatProperties2 next =
        NEXT(physical, GetPhysicalDeviceImageFormatProperties2);
    VkImageFormatProperties *limits = &properties->imageFormatProperties;
    const VkPhysicalDeviceExternalImageFormatInfo *external =
        find_structure(info, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO);
    const VkExternalMemoryHandleTypeFlags type = external ? external->handleType : 0;
    judge_query("vkGetPhysicalDeviceImageFormatProperties2", type);
    if (!takes_handle_type(type, info->tiling != VK_IMAGE_TILING_LINEAR))
        return VK_ERROR_FORMAT_NOT_SUPPORTED;
    if (!(type & METAL_HANDLE_TYPES))
        return pose_limits(info, next(physical, info, properties), limits);

    VkPhysicalDeviceImageFormatInfo2 plain_info = *info;
    VkImageFormatProperties2 plain = {.sType = properties->sType};
    plain_info.pNext = NULL;
    const VkResult result = next(physical, &plain_info, &plain);
    *limits = plain.imageFormatProperties;
    VkExternalImageFormatProperties *answer =
        find_structure(properties, VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES);
    if (answer)
        answer->externalMemoryProperties = native_properties(type);
    return pose_limits(info, result, limits);
}

static void pose_memory(VkPhysicalDeviceMemoryProperties *memory)
{
    const VkMemoryPropertyFlags local = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
    const VkMemoryPropertyFlags mappable =
        VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    const VkDeviceSize size = memory->memoryHeaps[0].size;
    if (has_trait(TRAIT_VIDEO_MEMORY))
        *memory = (VkPhysicalDeviceMemoryProperties){
            .memoryTypeCount = TYPE_COUNT,
            .memoryTypes = {[TYPE_VIDEO] = {local, 0},
                            [TYPE_VISIBLE_VIDEO] = {local | mappable, 0},
                            [TYPE_SYSTEM] = {mappable | VK_MEMORY_PROPERTY_HOST_CACHED_BIT, 1}},
            .memoryHeapCount = 2,
            .memoryHeaps = {{size, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}, {size, 0}},
        };
}

static VKAPI_ATTR void VKAPI_CALL get_memory(VkPhysicalDevice physical,
                                             VkPhysicalDeviceMemoryProperties *memory)
{
    NEXT(physical, GetPhysicalDeviceMemoryProperties)(physical, memory);
    pose_memory(memory);
}

static VKAPI_ATTR void VKAPI_CALL get_memory2(VkPhysicalDevice physical,
                                              VkPhysicalDeviceMemoryProperties2 *memory)
{
    NEXT(physical, GetPhysicalDeviceMemoryProperties2)(physical, memory);
    pose_memory(&memory->memoryProperties);
}

PFN_vkVoidFunction support_hook(const char *name)
{
    static const struct hook hooks[] = {
        HOOK(GetPhysicalDeviceExternalBufferProperties, get_buffer_support),
        HOOK(GetPhysicalDeviceFormatProperties, get_format),
        HOOK(GetPhysicalDeviceFormatProperties2, get_format2),
        HOOK(GetPhysicalDeviceImageFormatProperties, get_image_limits),
        HOOK(GetPhysicalDeviceImageFormatProperties2, get_image_support),
        HOOK(GetPhysicalDeviceMemoryProperties, get_memory),
        HOOK(GetPhysicalDeviceMemoryProperties2, get_memory2),
    };
    return find_hook(hooks, COUNT_OF(hooks), name);
}
