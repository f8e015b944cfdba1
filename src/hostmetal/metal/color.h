/* Colour texels as a shader sees them: linear red, green, blue and alpha, in the format's range. */
#ifndef HOSTMETAL_METAL_COLOR_H
#define HOSTMETAL_METAL_COLOR_H

#include "metal/format.h"

struct rgba {
    double channels[4];
};

/* The format can be filtered. Absent channels read as 0, and absent alpha as 1. */
struct rgba color_read(const struct format *format, const uint8_t *texel);
/* Any colour format. Clamps what it cannot hold. */
void color_write(const struct format *format, struct rgba color, uint8_t *texel);

#endif
