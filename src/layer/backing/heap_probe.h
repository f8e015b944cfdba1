/* Proving with real texels that the driver's optimal image and Metal's texture lie alike in a heap.
 */
#ifndef LAYER_BACKING_HEAP_PROBE_H
#define LAYER_BACKING_HEAP_PROBE_H

#include "backing/shared_image.h"

/* Sets `*obstacle` unless they do. It tries each description of an image once, on a twin. */
VkResult heap_probe(const struct call *call, const struct image *image, const char **obstacle);

#endif
