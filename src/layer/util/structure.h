/* Copying one extension structure, of a type that the layer may never have heard of. */
#ifndef LAYER_UTIL_STRUCTURE_H
#define LAYER_UTIL_STRUCTURE_H

#include <stddef.h>

#include "util/vulkan.h"

/* The room that structure_copy needs. */
size_t structure_copy_size(VkStructureType type);
void structure_copy(VkBaseOutStructure *copy, const VkBaseInStructure *original);

#endif
