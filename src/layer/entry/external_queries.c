/* What buffers and images each Metal handle type can carry. Creation asks the same questions. */
#include "core/driver.h"
#include "resources/image_plan.h"
#include "util/numbers.h"

static VkExternalMemoryProperties external_properties(VkExternalMemoryHandleTypeFlagBits type,
                                                      VkExternalMemoryHandleTypeFlags supported)
{
    if (!(type & supported))
        return (VkExternalMemoryProperties){.compatibleHandleTypes = type};
    VkExternalMemoryFeatureFlags features =
        VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT | VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT;
    if (type == TEXTURE_HANDLE_TYPE)
        features |= VK_EXTERNAL_MEMORY_FEATURE_DEDICATED_ONLY_BIT;
    /* A heap always gets a buffer across it; a buffer need not be in a heap. */
    const VkFlags again =
        type == HEAP_HANDLE_TYPE ? supported & ~(VkFlags)TEXTURE_HANDLE_TYPE : (VkFlags)type;
    return (VkExternalMemoryProperties){features, again, supported};
}

static bool driver_answers_for(const struct driver *driver, VkExternalMemoryHandleTypeFlagBits type)
{
    return driver->has_external_memory_metal && !(type & driver_gets_handle_types(driver));
}

void hook_GetPhysicalDeviceExternalBufferProperties(VkPhysicalDevice handle,
                                                    const VkPhysicalDeviceExternalBufferInfo *info,
                                                    VkExternalBufferProperties *properties)
{
    const struct driver *driver = NULL;
    const bool is_metal = info->handleType & METAL_HANDLE_TYPES;
    if (!is_metal || (driver_of(handle, &driver) == VK_SUCCESS &&
                      driver_answers_for(driver, info->handleType))) {
        instance_of(handle)->next.GetPhysicalDeviceExternalBufferProperties(handle, info,
                                                                            properties);
        return;
    }
    const VkBufferCreateFlags never_shared =
        VK_BUFFER_CREATE_SPARSE_BINDING_BIT | VK_BUFFER_CREATE_PROTECTED_BIT;
    const VkFlags supported = driver && !(info->flags & never_shared)
                                  ? driver_gets_handle_types(driver) & ~(VkFlags)TEXTURE_HANDLE_TYPE
                                  : 0;
    properties->externalMemoryProperties = external_properties(info->handleType, supported);
}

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
    if (kind_obstacle(driver, NULL, kind))
        return 0;
    lower_limits(limits, texture_limits(kind.type));
    const struct format *format = format_lookup(kind.format);
    VkExternalMemoryHandleTypeFlags types =
        format->plane_count == 1 ? (VkFlags)TEXTURE_HANDLE_TYPE : 0;

    struct linear_twin twin;
    /* Without host imports the memory is a copy, which takes any image. */
    if (!driver->has_host_import ||
        (image_support_of(driver, NULL, kind_with_transfers(kind)).handle_types &
         HOST_HANDLE_TYPE)) {
        types |= BUFFER_HANDLE_TYPE | HEAP_HANDLE_TYPE;
    } else if (kind.type == VK_IMAGE_TYPE_2D && format->kind == FORMAT_COLOR &&
               !driver->instance->settings.force_mirror &&
               find_linear_twin(driver, NULL, kind, false, &twin)) {
        types |= BUFFER_HANDLE_TYPE | HEAP_HANDLE_TYPE;
        if (type != TEXTURE_HANDLE_TYPE)
            lower_limits(limits, (VkImageFormatProperties){twin.limits.maxExtent, 1, 1,
                                                           VK_SAMPLE_COUNT_1_BIT, 0});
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
    if (!driver || driver_answers_for(driver, type))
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
