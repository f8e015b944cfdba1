/* A VkImage: what the program asked for, and what the driver has. */
#ifndef LAYER_CORE_IMAGE_H
#define LAYER_CORE_IMAGE_H

#include "core/device.h"
#include "core/format.h"
#include "core/memory.h"

#define TRANSFER_USAGE ((VkFlags)VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT)

#define DESCRIPTOR_USAGE                                                                           \
    ((VkFlags)VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT |                            \
     VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT)

/* What a driver's support of an image depends on. */
struct image_kind {
    VkFormat format;
    unsigned type : 2;    /* VkImageType */
    unsigned tiling : 30; /* VkImageTiling */
    VkImageUsageFlags usage;
    VkImageCreateFlags flags;
};

/* How the driver's image is created. */
struct image_form {
    struct image_kind kind;
    VkExternalMemoryHandleTypeFlags handle_types;
    unsigned initial_layout : 31; /* VkImageLayout */
    /* It lacks the blits or resolves that optimal tiling promised the program. */
    unsigned needs_blit_proxy : 1;
};

/* Why an image cannot have a Metal texture. */
enum image_obstacle {
    OBSTACLE_NONE,
    OBSTACLE_FORMAT,
    OBSTACLE_SPARSE,
    OBSTACLE_TILING,
    OBSTACLE_DEPTH_VOLUME,
    OBSTACLE_NO_TRANSFERS,
    OBSTACLE_UNDECLARED_TRANSFERS,
    OBSTACLE_SWAPCHAIN_ALIAS,
    OBSTACLE_MULTISAMPLED,
    OBSTACLE_EMPTY,
    OBSTACLE_TOO_LARGE,
};

/* One of the image's bindings. */
struct image_memory {
    struct memory_place place; /* The program's. */
    VkDeviceMemory own;        /* What the driver has in its stead, if anything. */
};

/* Every image has one, so it is packed, and its allocation has only as many bindings as the format
 * has planes. Its layouts follow. */
struct image {
    struct object object;
    /* As the program asked. The counts stop at their type's limit, which is past Metal's. */
    struct image_kind kind;
    VkExtent3D extent;
    VkImageUsageFlags stencil_usage;
    VkExternalMemoryHandleTypeFlags handle_types;
    unsigned initial_layout : 31; /* VkImageLayout */
    bool has_other_options : 1;   /* Its creation said more than this record keeps. */
    uint16_t layers;
    uint8_t levels, samples, plane_count;
    uint8_t declared; /* VkExportMetalObjectTypeFlagsEXT */

    /* As the driver has it. */
    struct image_form form;
    enum image_obstacle obstacle : 8;
    bool has_added_usage;
    atomic_bool is_swapchains, is_acquired, has_swapchain_alias;
    atomic_bool has_plane_layouts; /* Though it is not disjoint. */
    _Atomic uint8_t last_queue;    /* The number of the queue that was last seen to use it, or 0. */

    const struct format *format;         /* NULL without a Metal twin. */
    struct shared_image *_Atomic shared; /* NULL for an ordinary image. */
    struct image_memory memory[MAX_PLANES];
};

/* After the latest submission, by core/subresource.h's index. Not for an image with an obstacle. */
static inline VkImageLayout *image_layouts(const struct image *image)
{
    return (VkImageLayout *)((const char *)image + offsetof(struct image, memory) +
                             image->plane_count * sizeof(struct image_memory));
}

/* A swapchain's image that nobody may touch now. */
static inline bool image_is_presented(const struct image *image)
{
    return image->is_swapchains && !image->is_acquired;
}

/* A VkImageView. */
struct image_view {
    struct object object;
    struct image *image; /* Referenced. NULL if the layer never saw it. */
    VkImageViewType type;
    VkFormat format;
    VkComponentMapping components;
    VkImageSubresourceRange range; /* With real counts. Of a 3D image's 2D view, depth slices. */
    bool is_declared;
    vkmtl_texture *_Atomic textures[MAX_PLANES];
};

static inline bool image_view_slices_volume(const struct image_view *view)
{
    return view->image->kind.type == VK_IMAGE_TYPE_3D && view->type != VK_IMAGE_VIEW_TYPE_3D;
}

/* Metal puts only such an image on a buffer or an IOSurface. */
static inline bool image_is_flat(const struct image *image)
{
    return image->kind.type == VK_IMAGE_TYPE_2D && image->levels == 1 && image->layers == 1 &&
           image->samples == VK_SAMPLE_COUNT_1_BIT;
}

static inline bool kind_is_linear(struct image_kind kind)
{
    return kind.tiling == VK_IMAGE_TILING_LINEAR;
}

static inline struct image_kind kind_with_transfers(struct image_kind kind)
{
    kind.usage |= TRANSFER_USAGE;
    kind.usage &= ~(VkFlags)VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT;
    return kind;
}

/* How many bindings the program makes. */
static inline uint32_t image_binding_count(const struct image *image)
{
    return image->kind.flags & VK_IMAGE_CREATE_DISJOINT_BIT ? image->plane_count : 1;
}

static inline bool image_form_is_disjoint(const struct image *image)
{
    return image->form.kind.flags & VK_IMAGE_CREATE_DISJOINT_BIT;
}

static inline uint32_t image_driver_binding_count(const struct image *image)
{
    return image_form_is_disjoint(image) ? image->plane_count : 1;
}

/* External memory needs UNDEFINED. Barriers that start from the program's layout are rewritten. */
static inline bool image_lost_initial_layout(const struct image *image)
{
    return image->form.initial_layout != image->initial_layout;
}

/* The handle types that the layer serves, of those that the program asked for. */
static inline VkExternalMemoryHandleTypeFlags image_metal_types(const struct device *device,
                                                                const struct image *image)
{
    return image->handle_types & driver_gets_handle_types(device->driver);
}

/* An image can be created in these layouts, and never return to them. */
static inline bool layout_is_initial(VkImageLayout layout)
{
    return layout == VK_IMAGE_LAYOUT_PREINITIALIZED ||
           layout == VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT;
}

static inline VkImageAspectFlagBits plane_aspect(uint32_t plane)
{
    return (VkImageAspectFlagBits)(VK_IMAGE_ASPECT_PLANE_0_BIT << plane);
}

static inline uint32_t plane_of_aspect(VkImageAspectFlags aspect)
{
    if (aspect & VK_IMAGE_ASPECT_PLANE_2_BIT)
        return 2;
    return aspect & VK_IMAGE_ASPECT_PLANE_1_BIT ? 1 : 0;
}

/* NULL for none. */
const char *image_obstacle_text(enum image_obstacle obstacle);
/* The size of one part at a level. These two need a format with a twin. */
VkExtent3D image_part_extent(const struct image *image, const struct part *part, uint32_t level);
VkExtent3D image_plane_extent(const struct image *image, uint32_t plane);
/* A copy's extent counts the source's texels, and the target's blocks may be of another size.
 * Either image may be NULL. */
VkExtent3D image_copy_extent(const struct image *from, const struct image *to, VkExtent3D extent);

#endif
