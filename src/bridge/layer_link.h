/* How the layer, which the Vulkan loader loads, lends its functions to this library's symbols. */
#ifndef BRIDGE_LAYER_LINK_H
#define BRIDGE_LAYER_LINK_H

#include <vkmetal/moltenvk.h>

struct moltenvk_calls {
    PFN_vkGetMTLDeviceMVK get_device;
    PFN_vkGetMTLCommandQueueMVK get_queue;
    PFN_vkGetMTLTextureMVK get_texture;
    PFN_vkSetMTLTextureMVK set_texture;
    PFN_vkGetIOSurfaceMVK get_surface;
    PFN_vkUseIOSurfaceMVK use_surface;
};

/* For the layer alone. The table and its functions must last as long as the process. */
VKMTL_API void vkmtl_private_serve_moltenvk_calls(const struct moltenvk_calls *calls);

/* Prints "vkmetal: CALL: TEXT" on stderr, and counts as a refused call for `--strict`. */
VKMTL_API void vkmtl_private_refuse(const char *call, const char *text);

#endif
