/* Boxes of texels, and their rows in memory. */
#ifndef LAYER_BACKING_TEXELS_H
#define LAYER_BACKING_TEXELS_H

#include "backing/shared_image.h"

struct box {
    VkOffset3D offset;
    VkExtent3D extent;
};

#define WHOLE_BOX ((struct box){.extent = {UINT32_MAX, UINT32_MAX, UINT32_MAX}})

struct box box_clip(struct box box, VkExtent3D limit);
/* The texels that the two have in common. */
uint64_t box_overlap(const struct box *one, const struct box *other);

static inline uint64_t box_volume(const struct box *box)
{
    return (uint64_t)box->extent.width * box->extent.height * box->extent.depth;
}

/* Texels of one part of one subresource. */
struct region {
    struct part part;
    uint32_t part_index, level, layer;
    struct box box;
};

/* A region's blocks, packed tightly. */
struct shape {
    size_t row_bytes, rows, slices;
};

struct rows {
    uint8_t *bytes;
    size_t pitch, slice_pitch;
};

struct region region_whole(const struct image *image, uint32_t part, uint32_t level,
                           uint32_t layer);
/* Every part of every level and layer has a number. */
uint32_t region_count(const struct image *image);
struct region region_at(const struct image *image, uint32_t number);
uint32_t region_number(const struct image *image, const struct region *region);
struct shape region_shape(const struct region *region);
/* Its tight size, padded so that the next region in a buffer is aligned for any copy. */
size_t region_size(const struct region *region);
/* Where the region is in the storage; NULL bytes when Metal does not tell. */
struct rows region_in_storage(const struct image *image, const struct region *region);

static inline struct rows rows_packed(uint8_t *bytes, struct shape shape)
{
    return (struct rows){bytes, shape.row_bytes, shape.row_bytes * shape.rows};
}

void rows_copy(struct rows to, struct rows from, struct shape shape);
enum base_policy {
    KEEP_BASE,
    UPDATE_BASE
};

/* Copies to `to` each block of `from` that differs from `base`. True if any did. */
bool rows_copy_changes(struct rows to, struct rows from, struct rows base, struct shape shape,
                       size_t block_bytes, enum base_policy policy);

/* A buffer for all of an image's texels, packed, and after them room for one region. Or NULL. */
vkmtl_buffer *snapshot_new(const struct device *device, const struct image *image);
size_t snapshot_scratch(const struct image *image);
size_t snapshot_offset(const struct image *image, const struct region *whole);
struct rows region_in_snapshot(const struct image *image, const struct region *region,
                               vkmtl_buffer *snapshot);

#endif
