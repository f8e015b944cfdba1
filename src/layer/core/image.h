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
    VkImageType type;
    VkImageTiling tiling;
    VkImageUsageFlags usage;
    VkImageCreateFlags flags;
};

/* How the driver's image is created. */
struct image_form {
    struct image_kind kind;
    VkExternalMemoryHandleTypeFlags handle_types;
    VkImageLayout initial_layout;
    /* Those that optimal tiling promised the program, and that this kind lacks. */
    VkFormatFeatureFlags lost_features;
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

enum image_owner {
    OWNER_PROGRAM,
    OWNER_PRESENTATION, /* A swapchain's image that nobody may touch now. */
    OWNER_ACQUIRER,     /* A swapchain's image between its acquiring and its presenting. */
};

struct image {
    struct object object;
    /* As the program asked. */
    struct image_kind kind;
    VkExtent3D extent;
    uint32_t levels, layers;
    VkSampleCountFlagBits samples;
    VkImageUsageFlags stencil_usage;
    VkImageLayout initial_layout;
    VkExternalMemoryHandleTypeFlags handle_types;
    VkExportMetalObjectTypeFlagsEXT declared;
    bool has_other_options; /* Its creation said more than this record keeps. */
    uint32_t plane_count;
    const struct format *format; /* NULL without a Metal twin. */
    enum image_obstacle obstacle;
    struct memory_place places[MAX_PLANES]; /* The program's bindings. */

    /* As the driver has it. */
    struct image_form form;
    bool has_added_usage;
    VkDeviceMemory own_memory[MAX_PLANES]; /* Bound in place of the program's. */
    _Atomic enum image_owner owner;
    atomic_bool has_swapchain_alias;

    uint64_t created; /* By the device's clock. */
    atomic_bool is_watched;
    /* After the latest submission, by core/subresource.h's index. NULL with an obstacle. */
    VkImageLayout *layouts;
    atomic_bool has_plane_layouts;           /* Though it is not disjoint. */
    struct driver_queue *_Atomic last_queue; /* That was seen to use it. */
    struct shared_image *_Atomic shared;     /* NULL for an ordinary image. */
};

/* A VkImageView. */
struct image_view {
    struct object object;
    struct image *image; /* Referenced. NULL if the layer never saw it. */
    VkImageViewType type;
    VkFormat format;
    VkComponentMapping components;
    VkImageSubresourceRange range; /* With real counts. Of a 3D image's 2D view, depth slices. */
    bool is_declared;
    atomic_bool is_watched;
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
/* Makes the recording hooks look at the image, or stop. */
void image_set_watched(struct device *device, struct image *image, bool is_watched);

#endif
