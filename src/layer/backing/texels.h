/* The host's access to a shared image's Metal storage. */
#ifndef LAYER_BACKING_TEXELS_H
#define LAYER_BACKING_TEXELS_H

#include "core/image.h"

struct box {
    VkOffset3D offset;
    VkExtent3D extent;
};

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
struct rows region_in_snapshot(const struct image *image, const struct region *region,
                               vkmtl_buffer *snapshot);

/* A batch of copies between storage and a shared buffer. Start with only `device` set. */
struct copier {
    struct device *device;
    vkmtl_command_buffer *commands;
    vkmtl_blit_encoder *encoder;
    bool failed;
};

enum direction {
    FROM_STORAGE,
    TO_STORAGE
};

void copier_add(struct copier *copier, enum direction direction, const struct image *image,
                const struct region *region, vkmtl_buffer *buffer, size_t offset);
/* Waits for the copies. False when Metal could not make them. The copier can then be used again. */
bool copier_flush(struct copier *copier);

/* A region of the storage for the host to read and write: in place, or else copied to a buffer. */
struct texel_map {
    struct rows rows;
    struct device *device;
    const struct image *image;
    const struct region *region;
    vkmtl_buffer *buffer; /* NULL when it is in place. */
    size_t offset;
};

bool texel_map_begin(struct texel_map *map, struct device *device, const struct image *image,
                     const struct region *region, vkmtl_buffer *buffer, size_t offset);
/* Only needed after writing. */
bool texel_map_write_back(const struct texel_map *map);

#endif
