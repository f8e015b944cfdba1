/* The three commands of the two extensions, as symbols of libvkmetal. The Vulkan loader has none.
 *
 * Each calls what vkGetDeviceProcAddr gives, be it the layer's or the driver's own. If that is
 * nothing, it names the missing extension on stderr, and returns VK_ERROR_EXTENSION_NOT_PRESENT
 * where it has a result.
 */
#ifndef VKMETAL_COMMANDS_H
#define VKMETAL_COMMANDS_H

#include <vkmetal/types.h>
#include <vkmetal/vulkan.h>

#ifndef VK_NO_PROTOTYPES
/* NOLINTBEGIN(readability-redundant-declaration): Khronos' headers have one or all, by their age.
 */
VKMTL_API VKAPI_ATTR void VKAPI_CALL
vkExportMetalObjectsEXT(VkDevice device, VkExportMetalObjectsInfoEXT *pMetalObjectsInfo);
VKMTL_API VKAPI_ATTR VkResult VKAPI_CALL vkGetMemoryMetalHandleEXT(
    VkDevice device, const VkMemoryGetMetalHandleInfoEXT *pGetMetalHandleInfo, void **pHandle);
VKMTL_API VKAPI_ATTR VkResult VKAPI_CALL vkGetMemoryMetalHandlePropertiesEXT(
    VkDevice device, VkExternalMemoryHandleTypeFlagBits handleType, const void *pHandle,
    VkMemoryMetalHandlePropertiesEXT *pMemoryMetalHandleProperties);
/* NOLINTEND(readability-redundant-declaration) */
#endif

#endif
