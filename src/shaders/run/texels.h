/* Single texels. An address outside the texture reads as zero, and is not written. */
#ifndef SHADERS_RUN_TEXELS_H
#define SHADERS_RUN_TEXELS_H

#include <string.h>

#include "engine.h"
#include "msl/pixel.h"

/* The texture may be NULL. */
void texture_read(const struct hm_texture *texture, const struct hm_texel_address *address,
                  union hm_value *value);
void texture_write(const struct hm_texture *texture, const struct hm_texel_address *address,
                   const union hm_value *value);

/* These two check nothing, and ignore the swizzle. */
void texel_load(const struct hm_texture *texture, const uint8_t *row, unsigned x,
                union hm_value *value);
void texel_store(const struct hm_texture *texture, uint8_t *row, unsigned x,
                 const union hm_value *value);

/* The bits of 1. */
unsigned one_of(enum hm_scalar scalar);
/* `function` is an MTLCompareFunction, which has a bit for each of less, equal and greater. */
static inline bool compares(unsigned function, double first, double second)
{
    return function >> (first < second ? 0 : first == second ? 1 : 2) & 1;
}

static inline struct hm_color color_of(const float channels[4])
{
    return (struct hm_color){channels[0], channels[1], channels[2], channels[3]};
}

static inline union hm_value value_of(struct hm_color color)
{
    return (union hm_value){.real = {color.red, color.green, color.blue, color.alpha}};
}

#endif
