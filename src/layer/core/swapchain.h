/* A VkSwapchainKHR. Its images are records of their own. */
#ifndef LAYER_CORE_SWAPCHAIN_H
#define LAYER_CORE_SWAPCHAIN_H

#include "core/image.h"
#include "util/array.h"

struct swapchain {
    struct object object;
    ARRAY(VkImage) images;
    bool has_added_usage;
};

/* Ignores an image that has no record. */
/* Or NULL. */
static inline struct image *swapchain_image(const struct device *device, VkSwapchainKHR handle,
                                            uint32_t index)
{
    const struct swapchain *swapchain = find_swapchain(device, handle);
    return swapchain && index < swapchain->images.count
               ? find_image(device, swapchain->images.items[index])
               : NULL;
}

static inline void swapchain_set_acquired(const struct device *device, VkSwapchainKHR handle,
                                          uint32_t index, bool is_acquired)
{
    struct image *image = swapchain_image(device, handle, index);
    if (image)
        image->is_acquired = is_acquired;
}

#endif
