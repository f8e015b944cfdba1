/* The headers under ARC, used as GStreamer uses them. */
#import <MoltenVK/mvk_datatypes.h>
#import <MoltenVK/vk_mvk_moltenvk.h>

#include "arc.h"

bool arc_put_image_on_surface(VkPhysicalDevice physical_device, VkImage image,
                              const VkImageCreateInfo *info, IOSurfaceRef surface)
{
    @autoreleasepool {
        id<MTLDevice> device = nil;
        vkGetMTLDeviceMVK(physical_device, &device);
        MTLTextureDescriptor *descriptor = [MTLTextureDescriptor new];
        descriptor.pixelFormat = mvkMTLPixelFormatFromVkFormat(info->format);
        descriptor.textureType = mvkMTLTextureTypeFromVkImageType(info->imageType, 0, false);
        descriptor.sampleCount = mvkSampleCountFromVkSampleCountFlagBits(info->samples);
        descriptor.width = info->extent.width;
        descriptor.height = info->extent.height;
        descriptor.storageMode = MTLStorageModeShared;
        id<MTLTexture> given = [device newTextureWithDescriptor:descriptor
                                                      iosurface:surface
                                                          plane:0];
        id<MTLTexture> found = nil;
        const VkResult result = vkSetMTLTextureMVK(image, given);
        vkGetMTLTextureMVK(image, &found);
        return result == VK_SUCCESS && found == given;
    }
}
