/* The host's access to a shared image's Metal storage: in place, or through Metal's blits. */
#ifndef LAYER_BACKING_COPIER_H
#define LAYER_BACKING_COPIER_H

#include "backing/texels.h"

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
/* From one place in a buffer to the same place in another. */
void copier_add_bytes(struct copier *copier, vkmtl_buffer *from, vkmtl_buffer *to, size_t offset,
                      size_t size);
/* Both textures have the box in their first slice. */
void copier_add_box(struct copier *copier, vkmtl_texture *from, vkmtl_texture *to, struct box box);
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

/* Each success needs an end. Both are false when Metal could not copy. */
bool texel_map_begin(struct texel_map *map, struct device *device, const struct image *image,
                     const struct region *region, vkmtl_buffer *buffer, size_t offset);
bool texel_map_end(const struct texel_map *map, bool was_written);

#endif
