/* A VkImage. */
#ifndef LAYER_CORE_IMAGE_H
#define LAYER_CORE_IMAGE_H

#include "backing/driver_memory.h"
#include "checks/report.h"
#include "core/format.h"
#include "util/list.h"

/* One texture of a shared image. */
struct plane {
    const struct format *format;
    vkmtl_texture *_Atomic texture;  /* On an IOSurface, made only when it is asked for. */
    vkmtl_texture *_Atomic swizzled; /* What is exported instead, if the twin needs a swizzle. */
    /* Where the texels are, when Metal tells: `room` bytes from `bytes` on are the plane's. */
    uint8_t *bytes;
    size_t pitch, room;
    struct transfer_buffer transfer; /* For the mirror's copies. */
};

/* The program's memory under the image, or under one plane of a disjoint image. */
struct binding {
    struct memory *memory; /* Referenced. */
    VkDeviceSize offset;
    struct link in_memory;
    struct image *image;
};

/* The Metal side of an image. It first gets storage, then settles on a path. */
struct sharing {
    const struct format *format;
    struct plane planes[MAX_PLANES];
    vkmtl_iosurface *surface;
    int pages_descriptor; /* Of storage that can still move into the program's memory, or -1. */
    size_t pages_size;
    VkMemoryRequirements requirements[MAX_PLANES]; /* As the program is told. */
    struct binding bindings[MAX_PLANES];

    atomic_bool has_storage;
    bool wants_surface;
    bool was_brought; /* The storage is the program's. */
    bool is_imported; /* So are the textures. */
    bool is_settled;
    bool is_mirrored;
    const char *path; /* Which, and why. Before it settles: why it cannot alias, or NULL. */
    struct shadow *_Atomic shadow;
    /* Set for a mirror that merges: the texels on which Metal and the driver last agreed. Such an
     * image can change unseen, so each batch first brings the two sides' changes together. */
    vkmtl_buffer *snapshot;

    /* Non-zero when command buffers note what they do to the image. The rest is under the mirror
     * lock. */
    _Atomic uint64_t id;
    VkImageLayout *layouts; /* After the latest submission, by mirror/subresources.h's index. */
    uint64_t run_stamp;
    uint32_t run_index;
};

struct image {
    struct object object;
    /* As the program asked. */
    VkImageType type;
    VkFormat format;
    VkExtent3D extent;
    uint32_t levels, layers;
    VkImageUsageFlags usage, stencil_usage;
    VkImageCreateFlags flags;
    VkExportMetalObjectTypeFlagsEXT declared;
    VkExternalMemoryHandleTypeFlags metal_types; /* The layer's own. */
    uint8_t plane_count;
    bool asked_linear;
    bool asked_preinitialized;
    bool has_foreign_types;

    /* As the driver has it. */
    bool is_linear;
    bool is_disjoint;
    bool has_added_usage;
    bool lacks_transfers;
    bool takes_host_memory;
    bool needs_blit_proxy;
    bool lost_preinitialized; /* External memory needs UNDEFINED, so barriers are rewritten. */
    atomic_bool is_watched;
    VkDeviceMemory own_memory[MAX_PLANES]; /* Bound in place of the program's. */

    VkDeviceMemory memory; /* The program's latest binding. */
    VkDeviceSize memory_offset;

    const char *obstacle;            /* Why it cannot have a texture, or NULL. */
    struct sharing *_Atomic sharing; /* NULL for an ordinary image. */
};

/* Metal puts only such an image on a buffer or an IOSurface. */
static inline bool image_is_flat(const struct image *image)
{
    return image->type == VK_IMAGE_TYPE_2D && image->levels == 1 && image->layers == 1;
}

/* How many bindings the program makes. */
static inline uint32_t image_binding_count(const struct image *image)
{
    return image->flags & VK_IMAGE_CREATE_DISJOINT_BIT ? image->plane_count : 1;
}

static inline uint32_t image_driver_binding_count(const struct image *image)
{
    return image->is_disjoint ? image->plane_count : 1;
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

static inline bool image_is_followed(const struct image *image)
{
    return image && image->sharing && image->sharing->id;
}

static inline const char *image_path(const struct image *image)
{
    return image->sharing->is_settled ? image->sharing->path : "not bound yet";
}

/* The size of one part of a shared image at a level. */
VkExtent3D image_part_extent(const struct image *image, const struct part *part, uint32_t level);
VkExtent3D image_plane_extent(const struct image *image, uint32_t plane);

VkResult image_add_sharing(struct device *device, struct image *image, const struct format *format,
                           const char *why_not_alias);
/* Gives a shared image its id. */
VkResult image_track(struct device *device, struct image *image);

#endif
