/* Mipmap generation: each level is the one above it, through a linear filter. */
#ifndef HOSTMETAL_METAL_MIPMAP_H
#define HOSTMETAL_METAL_MIPMAP_H

#include "metal/texture.h"

void generate_mipmaps(struct texture *texture);

#endif
