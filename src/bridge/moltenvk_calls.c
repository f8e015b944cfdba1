/* MoltenVK's six calls as symbols. The layer does the work. */
#include <dlfcn.h>
#include <stdatomic.h>

#include "layer_link.h"

static const struct moltenvk_calls *_Atomic served;

void vkmtl_private_serve_moltenvk_calls(const struct moltenvk_calls *calls)
{
    /* A linker drops this library from a program that only looks its symbols up with dlsym. */
    Dl_info self;
    if (!atomic_exchange(&served, calls) && dladdr((const void *)&served, &self))
        (void)dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL);
}

/* NULL, with a message, until the process has had an instance in that mode. */
static const struct moltenvk_calls *layer_for(const char *call)
{
    const struct moltenvk_calls *layer = atomic_load(&served);
    if (!layer)
        vkmtl_private_refuse(call, "this call is MoltenVK's own. Fix: start the program with "
                                   "vkmetal run --like-moltenvk, or use VK_EXT_metal_objects.");
    return layer;
}

void vkGetMTLDeviceMVK(VkPhysicalDevice physical_device, void **device)
{
    const struct moltenvk_calls *layer = layer_for(__func__);
    if (layer)
        layer->get_device(physical_device, device);
    else if (device)
        *device = NULL;
}

void vkGetMTLCommandQueueMVK(VkQueue queue, void **metal_queue)
{
    const struct moltenvk_calls *layer = layer_for(__func__);
    if (layer)
        layer->get_queue(queue, metal_queue);
    else if (metal_queue)
        *metal_queue = NULL;
}

void vkGetMTLTextureMVK(VkImage image, void **texture)
{
    const struct moltenvk_calls *layer = layer_for(__func__);
    if (layer)
        layer->get_texture(image, texture);
    else if (texture)
        *texture = NULL;
}

VkResult vkSetMTLTextureMVK(VkImage image, void *texture)
{
    const struct moltenvk_calls *layer = layer_for(__func__);
    return layer ? layer->set_texture(image, texture) : VK_ERROR_FEATURE_NOT_PRESENT;
}

void vkGetIOSurfaceMVK(VkImage image, IOSurfaceRef *surface)
{
    const struct moltenvk_calls *layer = layer_for(__func__);
    if (layer)
        layer->get_surface(image, surface);
    else if (surface)
        *surface = NULL;
}

VkResult vkUseIOSurfaceMVK(VkImage image, IOSurfaceRef surface)
{
    const struct moltenvk_calls *layer = layer_for(__func__);
    return layer ? layer->use_surface(image, surface) : VK_ERROR_FEATURE_NOT_PRESENT;
}
