/* From a region of a texture, or pitches that a program gives, to bytes that are safe to touch. */
#ifndef HOSTMETAL_METAL_TEXTURE_REGION_H
#define HOSTMETAL_METAL_TEXTURE_REGION_H

#include "metal/pixels.h"
#include "metal/texture.h"

struct texture_part {
    struct texture *texture;
    size_t slice, level;
    MTLRegion region;
};

/* In these two the slice and the level exist. A multisample texture has an image a sample. */
struct texture_part texture_whole_level(struct texture *texture, size_t slice, size_t level);
struct pixels texture_level(const struct texture *texture, size_t slice, size_t level);
/* Where a part that is known to be valid starts. */
struct pixels texture_part_pixels(struct texture_part part);

bool require_level_and_slice(struct call call, const struct texture *texture, size_t slice,
                             size_t level);
/* Refuses a part that is outside the texture or cuts a block, and a texture that cannot be copied.
 */
bool texture_locate(struct call call, struct texture_part part, struct pixels *pixels,
                    struct pixel_extent *extent);
/* Checks a program's pitches for blocks of `block_bytes`, sets the stride, and gives how many bytes
 * the copy spans. */
bool require_pitches(struct call call, struct pixels *pixels, struct pixel_extent extent,
                     size_t block_bytes, size_t *span);

#endif
