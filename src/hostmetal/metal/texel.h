/* Colour texels as linear numbers, and back. */
#ifndef HOSTMETAL_METAL_TEXEL_H
#define HOSTMETAL_METAL_TEXEL_H

#include "metal/format.h"

/* The channels, in the order in which the format stores them. */
struct color {
    double channels[4];
};

double srgb_to_linear(double value);
struct color texel_decode(const struct format *format, const uint8_t *texel);
void texel_encode(const struct format *format, struct color color, uint8_t *texel);

#endif
