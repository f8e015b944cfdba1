/* Putting an optimal image's textures on a placement heap. */
#ifndef LAYER_BACKING_HEAP_STORAGE_H
#define LAYER_BACKING_HEAP_STORAGE_H

#include "backing/shared_image.h"

struct heap_place {
    vkmtl_heap *heap;
    size_t offset;
};

/* What Metal needs of a heap for one of the driver's bindings. */
vkmtl_size_and_align heap_storage_needs(const struct device *device, const struct image *image,
                                        uint32_t binding);
/* Gives that binding memory of the image's own that is also a heap, which the caller releases: the
 * driver's, or else Metal's, imported. */
VkResult heap_allocate_for_image(struct device *device, struct image *image, uint32_t binding,
                                 vkmtl_heap **heap);

/* One place for each of the driver's bindings. False, with no storage and no report, if Metal
 * refuses. */
bool heap_storage_create(const struct device *device, struct image *image,
                         const struct heap_place *places);
/* On the heaps of the program's memory. */
VkResult heap_storage_create_in_bindings(const struct call *call, struct image *image,
                                         const char **obstacle);

#endif
