/* From a region of a texture, or pitches that a program gives, to bytes that are safe to touch. */
#ifndef HOSTMETAL_METAL_TEXTURE_REGION_H
#define HOSTMETAL_METAL_TEXTURE_REGION_H

#include "metal/texture.h"

/* A whole level of one slice. Both exist. */
struct pixels texture_level(const struct texture *texture, size_t slice, size_t level);
/* Refuses a region that is outside the texture or cuts a block. */
bool texture_locate(struct call call, const struct texture *texture, size_t slice, size_t level,
                    MTLRegion region, struct pixels *pixels, struct pixel_extent *extent);
/* Checks a program's pitches for blocks of `block_bytes`, sets the stride, and gives how many bytes
 * the copy spans. */
bool require_pitches(struct call call, struct pixels *pixels, struct pixel_extent extent,
                     size_t block_bytes, size_t *span);

#endif
