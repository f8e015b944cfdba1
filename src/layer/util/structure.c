#include "util/structure.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>
#include <vulkan/vk_layer.h>

#include "util/numbers.h"

/* Above the size of any structure that extends a creation. */
enum {
    UNKNOWN_STRUCTURE_SIZE = 1024
};

/* The structures that programs commonly put ahead of one that the layer changes. */
static size_t known_size(VkStructureType type)
{
#define SIZE(STYPE, name)                                                                          \
    case VK_STRUCTURE_TYPE_##STYPE:                                                                \
        return sizeof(name)
    /* NOLINTBEGIN(bugprone-branch-clone): many structures are the same size. */
    switch ((int)type) {
        SIZE(LOADER_INSTANCE_CREATE_INFO, VkLayerInstanceCreateInfo);
        SIZE(LOADER_DEVICE_CREATE_INFO, VkLayerDeviceCreateInfo);
        SIZE(DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT, VkDebugUtilsMessengerCreateInfoEXT);
        SIZE(VALIDATION_FEATURES_EXT, VkValidationFeaturesEXT);
        SIZE(PHYSICAL_DEVICE_FEATURES_2, VkPhysicalDeviceFeatures2);
        SIZE(PHYSICAL_DEVICE_VULKAN_1_1_FEATURES, VkPhysicalDeviceVulkan11Features);
        SIZE(PHYSICAL_DEVICE_VULKAN_1_2_FEATURES, VkPhysicalDeviceVulkan12Features);
        SIZE(PHYSICAL_DEVICE_VULKAN_1_3_FEATURES, VkPhysicalDeviceVulkan13Features);
        SIZE(PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES,
             VkPhysicalDeviceTimelineSemaphoreFeatures);
        SIZE(PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO, VkPhysicalDeviceExternalImageFormatInfo);
        SIZE(EXPORT_MEMORY_ALLOCATE_INFO, VkExportMemoryAllocateInfo);
        SIZE(MEMORY_ALLOCATE_FLAGS_INFO, VkMemoryAllocateFlagsInfo);
        SIZE(MEMORY_DEDICATED_ALLOCATE_INFO, VkMemoryDedicatedAllocateInfo);
        SIZE(EXTERNAL_MEMORY_BUFFER_CREATE_INFO, VkExternalMemoryBufferCreateInfo);
        SIZE(EXTERNAL_MEMORY_IMAGE_CREATE_INFO, VkExternalMemoryImageCreateInfo);
        SIZE(IMAGE_FORMAT_LIST_CREATE_INFO, VkImageFormatListCreateInfo);
        SIZE(IMAGE_STENCIL_USAGE_CREATE_INFO, VkImageStencilUsageCreateInfo);
        SIZE(IMAGE_VIEW_USAGE_CREATE_INFO, VkImageViewUsageCreateInfo);
        SIZE(SAMPLER_YCBCR_CONVERSION_INFO, VkSamplerYcbcrConversionInfo);
        SIZE(SEMAPHORE_TYPE_CREATE_INFO, VkSemaphoreTypeCreateInfo);
        SIZE(EXPORT_METAL_OBJECT_CREATE_INFO_EXT, VkExportMetalObjectCreateInfoEXT);
        SIZE(IMPORT_METAL_BUFFER_INFO_EXT, VkImportMetalBufferInfoEXT);
        SIZE(IMPORT_METAL_TEXTURE_INFO_EXT, VkImportMetalTextureInfoEXT);
        SIZE(IMPORT_METAL_IO_SURFACE_INFO_EXT, VkImportMetalIOSurfaceInfoEXT);
        SIZE(IMPORT_METAL_SHARED_EVENT_INFO_EXT, VkImportMetalSharedEventInfoEXT);
        SIZE(IMPORT_MEMORY_METAL_HANDLE_INFO_EXT, VkImportMemoryMetalHandleInfoEXT);
    default:
        return 0;
    }
    /* NOLINTEND(bugprone-branch-clone) */
#undef SIZE
}

size_t structure_copy_size(VkStructureType type)
{
    const size_t size = known_size(type);
    return size ? size : UNKNOWN_STRUCTURE_SIZE;
}

/* The kernel answers EFAULT for a path that it cannot read, where a load would be fatal. */
static int is_readable(const char *page)
{
    const int saved = errno;
    const int readable = access(page, F_OK) == 0 || errno != EFAULT;
    errno = saved;
    return readable;
}

/*
 * A structure does not state its size, and dropping it would lose a feature that the program asked
 * for. So this copies more than any structure holds, as far as the pages can be read. The driver
 * reads only the part that is the structure.
 */
__attribute__((no_sanitize("address", "thread"))) static void copy_unknown(char *copy,
                                                                           const char *original)
{
    const size_t page_size = (size_t)sysconf(_SC_PAGESIZE);
    const size_t in_page = page_size - (uintptr_t)original % page_size;
    size_t size = UNKNOWN_STRUCTURE_SIZE;
    if (in_page < size && !is_readable(original + in_page))
        size = in_page;
    const volatile char *source = original;
    for (size_t i = 0; i < size; i++)
        copy[i] = source[i];
}

void structure_copy(VkBaseOutStructure *copy, const VkBaseInStructure *original)
{
    const size_t size = known_size(original->sType);
    if (size)
        memcpy(copy, original, size);
    else
        copy_unknown((char *)copy, (const char *)original);
}
