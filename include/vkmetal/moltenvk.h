/* Six calls that MoltenVK had before VK_EXT_metal_objects. They need the like_moltenvk setting.
 *
 * Results are borrowed, and NULL after an error, which has a message. Nothing else may use an image
 * while vkSetMTLTextureMVK or vkUseIOSurfaceMVK runs; each retains what it is given.
 */
#ifndef VKMETAL_MOLTENVK_H
#define VKMETAL_MOLTENVK_H

#include <vkmetal/types.h>
#include <vkmetal/vulkan.h>

/* Not Vulkan's MTL..._id types: ARC could not pass the address of a strong variable as those. */
#ifdef __OBJC__
#define VKMETAL_ID(protocol) id<protocol> /* NOLINT(bugprone-macro-parentheses) */
#else
#define VKMETAL_ID(protocol) void *
#endif

typedef void(VKAPI_PTR *PFN_vkGetMTLDeviceMVK)(VkPhysicalDevice physical_device,
                                               VKMETAL_ID(MTLDevice) * device);
typedef void(VKAPI_PTR *PFN_vkGetMTLCommandQueueMVK)(VkQueue queue,
                                                     VKMETAL_ID(MTLCommandQueue) * metal_queue);
typedef void(VKAPI_PTR *PFN_vkGetMTLTextureMVK)(VkImage image, VKMETAL_ID(MTLTexture) * texture);
typedef VkResult(VKAPI_PTR *PFN_vkSetMTLTextureMVK)(VkImage image, VKMETAL_ID(MTLTexture) texture);
typedef void(VKAPI_PTR *PFN_vkGetIOSurfaceMVK)(VkImage image, IOSurfaceRef *surface);
typedef VkResult(VKAPI_PTR *PFN_vkUseIOSurfaceMVK)(VkImage image, IOSurfaceRef surface);

#ifndef VK_NO_PROTOTYPES
VKMTL_API void vkGetMTLDeviceMVK(VkPhysicalDevice physical_device, VKMETAL_ID(MTLDevice) * device);
VKMTL_API void vkGetMTLCommandQueueMVK(VkQueue queue, VKMETAL_ID(MTLCommandQueue) * metal_queue);

/* Of plane 0. */
VKMTL_API void vkGetMTLTextureMVK(VkImage image, VKMETAL_ID(MTLTexture) * texture);
/* From now on the image has the texture's texels. The two must match, as in an import. */
VKMTL_API VkResult vkSetMTLTextureMVK(VkImage image, VKMETAL_ID(MTLTexture) texture);

/* NULL, with no message, for an image that is on no surface. */
VKMTL_API void vkGetIOSurfaceMVK(VkImage image, IOSurfaceRef *surface);
/* Moves the image onto the surface, or with NULL onto a new one. */
VKMTL_API VkResult vkUseIOSurfaceMVK(VkImage image, IOSurfaceRef surface);
#endif

#endif
