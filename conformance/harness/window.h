/* A swapchain on a headless surface. */
#ifndef HARNESS_WINDOW_H
#define HARNESS_WINDOW_H

#include "harness/image.h"

/* What the context needs: CONTEXT(WINDOW_EXTENSIONS), or both lists among others. */
#define WINDOW_INSTANCE_EXTENSIONS                                                                 \
    VK_KHR_SURFACE_EXTENSION_NAME, VK_EXT_HEADLESS_SURFACE_EXTENSION_NAME
#define WINDOW_EXTENSIONS                                                                          \
    .instance_extensions = {WINDOW_INSTANCE_EXTENSIONS},                                           \
    .device_extensions = {VK_KHR_SWAPCHAIN_EXTENSION_NAME}

enum {
    WINDOW_MAX_IMAGES = 8
};

struct window {
    struct context *ctx;
    VkSurfaceKHR surface;
    VkSwapchainKHR swapchain;
    uint32_t image_count;
    struct image images[WINDOW_MAX_IMAGES];
};

/* Its images are RGBA8 or BGRA8. It is destroyed when the case ends, if not before. */
struct window *window_create(struct context *ctx, VkImageUsageFlags usage, VkExtent2D extent);
/* Replaces the swapchain with one that is made from it. */
void window_resize(struct window *window, VkImageUsageFlags usage, VkExtent2D extent);
void window_destroy(struct window *window);

/* Waits until the image is ready. */
struct image *window_acquire(struct window *window);
/* Takes the image to the layout for presenting, and presents it. `next` may be NULL. */
void window_present(struct window *window, struct image *image, const void *next);

#endif
