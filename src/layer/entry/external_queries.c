/* What images each Metal handle type can carry. Creation asks the same questions. */
#include "resources/external_types.h"
#include "resources/image_plan.h"
#include "util/numbers.h"

static void lower_limits(VkImageFormatProperties *limits, VkImageFormatProperties bound)
{
    limits->maxExtent.width = MIN(limits->maxExtent.width, bound.maxExtent.width);
    limits->maxExtent.height = MIN(limits->maxExtent.height, bound.maxExtent.height);
    limits->maxExtent.depth = MIN(limits->maxExtent.depth, bound.maxExtent.depth);
    limits->maxMipLevels = MIN(limits->maxMipLevels, bound.maxMipLevels);
    limits->maxArrayLayers = MIN(limits->maxArrayLayers, bound.maxArrayLayers);
    limits->sampleCounts &= bound.sampleCounts;
}

/* The layer's handle types for this kind. Lowers `limits` to those that hold with `type`. */
static VkExternalMemoryHandleTypeFlags supported_types(const struct driver *driver,
                                                       struct image_kind kind,
                                                       VkExternalMemoryHandleTypeFlagBits type,
                                                       VkImageFormatProperties *limits)
{
    if (texture_obstacle(driver, NULL, kind))
        return 0;
    lower_limits(limits, texture_limits(kind.type));
    const struct format *format = format_lookup(kind.format);
    VkExternalMemoryHandleTypeFlags types =
        format->plane_count == 1 ? (VkFlags)TEXTURE_HANDLE_TYPE : 0;

    struct linear_twin twin;
    if (image_support_of(driver, NULL, kind).takes_host_memory) {
        types |= BUFFER_HANDLE_TYPE | HEAP_HANDLE_TYPE;
    } else if (kind.type == VK_IMAGE_TYPE_2D && format->kind == FORMAT_COLOR &&
               !driver->instance->settings.force_mirror &&
               find_linear_twin(driver, NULL, kind, false, &twin)) {
        types |= BUFFER_HANDLE_TYPE | HEAP_HANDLE_TYPE;
        if (type != TEXTURE_HANDLE_TYPE)
            lower_limits(
                limits, (VkImageFormatProperties){twin.max_extent, 1, 1, VK_SAMPLE_COUNT_1_BIT, 0});
    }
    return types & driver_gets_handle_types(driver);
}

static VkResult ask_without_metal(const struct driver *driver,
                                  const VkPhysicalDeviceImageFormatInfo2 *info,
                                  VkImageFormatProperties2 *properties)
{
    struct chain chain;
    chain_init(&chain, info->pNext, driver->instance->callbacks);
    /* It stays in the chain, as SwiftShader crashes on the matching output structure alone. */
    VkPhysicalDeviceExternalImageFormatInfo *external =
        CHAIN_EDIT(&chain, VkPhysicalDeviceExternalImageFormatInfo,
                   PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO);
    VkResult result = VK_ERROR_OUT_OF_HOST_MEMORY;
    if (external) {
        external->handleType = 0;
        VkPhysicalDeviceImageFormatInfo2 below = *info;
        below.pNext = chain.first;
        result = driver->instance->next.GetPhysicalDeviceImageFormatProperties2(driver->handle,
                                                                                &below, properties);
    }
    chain_finish(&chain);
    return result;
}

VkResult hook_GetPhysicalDeviceImageFormatProperties2(VkPhysicalDevice handle,
                                                      const VkPhysicalDeviceImageFormatInfo2 *info,
                                                      VkImageFormatProperties2 *properties)
{
    const VkPhysicalDeviceExternalImageFormatInfo *external =
        CHAIN_FIND(info->pNext, VkPhysicalDeviceExternalImageFormatInfo,
                   PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO);
    const VkExternalMemoryHandleTypeFlagBits type = external ? external->handleType : 0;
    const struct driver *driver = NULL;
    VkResult result = type & METAL_HANDLE_TYPES ? driver_of(handle, &driver) : VK_SUCCESS;
    if (result != VK_SUCCESS)
        return result;
    if (!driver || (type & driver->native_handle_types))
        return instance_of(handle)->next.GetPhysicalDeviceImageFormatProperties2(handle, info,
                                                                                 properties);

    result =
        driver->metal ? ask_without_metal(driver, info, properties) : VK_ERROR_FORMAT_NOT_SUPPORTED;
    const struct image_kind kind = {info->format, info->type, info->tiling, info->usage,
                                    info->flags};
    const VkFlags supported =
        result == VK_SUCCESS
            ? supported_types(driver, kind, type, &properties->imageFormatProperties)
            : 0;
    VkExternalImageFormatProperties *answer = CHAIN_FIND_OUT(
        properties->pNext, VkExternalImageFormatProperties, EXTERNAL_IMAGE_FORMAT_PROPERTIES);
    if (answer)
        answer->externalMemoryProperties = external_properties(type, supported);
    if (supported & type)
        return VK_SUCCESS;
    properties->imageFormatProperties = (VkImageFormatProperties){0};
    return result == VK_SUCCESS ? VK_ERROR_FORMAT_NOT_SUPPORTED : result;
}
