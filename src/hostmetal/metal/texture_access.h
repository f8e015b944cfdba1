/* The CPU's access to a texture: getBytes and replaceRegion. */
#ifndef HOSTMETAL_METAL_TEXTURE_ACCESS_H
#define HOSTMETAL_METAL_TEXTURE_ACCESS_H

#include "runtime/class.h"

extern const struct category texture_access_methods;

#endif
