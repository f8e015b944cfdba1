/* One vkAllocateMemory in progress. */
#ifndef LAYER_RESOURCES_ALLOCATE_H
#define LAYER_RESOURCES_ALLOCATE_H

#include "checks/creation.h"
#include "core/memory.h"

struct allocation {
    struct call call;
    struct creation creation;
    const VkMemoryAllocateInfo *info;
    struct memory *memory;
    struct image *image;   /* The dedicated one, or NULL. */
    struct buffer *buffer; /* Likewise. */
};

/* Checks the Metal object in the chain and fills the memory's record from it. A texture goes to
 * the dedicated image, and leaves the record's `source` alone. */
VkResult allocation_import(struct allocation *allocation);

#endif
