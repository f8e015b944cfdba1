/* The format conversions of <MoltenVK/mvk_datatypes.h>, from the layer's own table. */
#include <MoltenVK/mvk_datatypes.h>

#include "core/format.h"

VKMTL_API MTLPixelFormat mvkMTLPixelFormatFromVkFormat(VkFormat format)
{
    const struct format *twin = format_lookup(format);
    return twin ? (MTLPixelFormat)twin->metal : MTLPixelFormatInvalid;
}

VKMTL_API VkFormat mvkVkFormatFromMTLPixelFormat(MTLPixelFormat format)
{
    const struct format *twin = format_of_metal((vkmtl_pixel_format)format);
    return twin ? twin->vulkan : VK_FORMAT_UNDEFINED;
}
