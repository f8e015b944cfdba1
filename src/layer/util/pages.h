/* Whole pages that the layer maps itself, so that a Metal buffer can be put on them. */
#ifndef LAYER_UTIL_PAGES_H
#define LAYER_UTIL_PAGES_H

#include <vkmetal/metal.h>

size_t page_size(void);

/* A size in whole pages of any Mac's, which a buffer without a copy needs. */
size_t pages_round_for_buffer(size_t size);

/* Zeroed, aligned for a buffer and resident only once touched, or NULL. Every `size` here is whole
 * pages. */
uint8_t *pages_map(size_t size);
/* The same, and they can be a source of pages_share. */
uint8_t *pages_map_shareable(size_t size);
/*
 * Replaces the pages at `target`, which must come from this file, with those at `source`: the same
 * bytes at a second address. False, with nothing changed, when the system cannot do that to
 * `source`.
 */
bool pages_share(uint8_t *source, uint8_t *target, size_t size);
/* Gives such a target pages of its own again, with the same contents. False without memory. */
bool pages_unshare(uint8_t *pages, size_t size);
void pages_unmap(uint8_t *pages, size_t size);

/* The buffer takes the pages over. On failure they stay the caller's. */
vkmtl_buffer *pages_into_buffer(vkmtl_device *metal, uint8_t *pages, size_t size);

#endif
