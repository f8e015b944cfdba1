/* Mipmap generation: each level is the one above it, through a linear filter. */
#ifndef HOSTMETAL_METAL_MIPMAP_H
#define HOSTMETAL_METAL_MIPMAP_H

#include "metal/texture.h"

bool format_is_filterable(const struct format *format);
void generate_mipmaps(const struct texture *texture);

#endif
