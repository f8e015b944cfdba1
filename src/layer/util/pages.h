/* Whole pages that the layer maps itself, so that a Metal buffer can be put on them later. */
#ifndef LAYER_UTIL_PAGES_H
#define LAYER_UTIL_PAGES_H

#include <vkmetal/metal.h>

size_t page_size(void);

/* Zeroed and resident only once touched, or NULL. Every `size` here is whole pages. */
uint8_t *pages_map(size_t size);
/* The same, but pages_map_again can show them elsewhere. `*descriptor` is the caller's to close. */
uint8_t *pages_map_shareable(size_t size, int *descriptor);
/* Replaces the pages at `address`, which must come from this file. */
bool pages_map_again(int descriptor, uint8_t *address, size_t size);
void pages_unmap(uint8_t *pages, size_t size);

/* The buffer takes the pages over. On failure they stay the caller's. */
vkmtl_buffer *pages_into_buffer(vkmtl_device *metal, uint8_t *pages, size_t size);

#endif
