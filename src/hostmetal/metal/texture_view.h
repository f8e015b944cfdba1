/* The methods that make a view of a texture. */
#ifndef HOSTMETAL_METAL_TEXTURE_VIEW_H
#define HOSTMETAL_METAL_TEXTURE_VIEW_H

#include "metal/texture.h"

extern const struct category texture_view_methods;

#endif
