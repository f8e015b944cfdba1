/* Whole pages: zeroed, and resident only once touched. */
#ifndef HOSTMETAL_FOUNDATION_PAGES_H
#define HOSTMETAL_FOUNDATION_PAGES_H

#include "runtime/refusal.h"

/* The most that one buffer, heap, texture or surface may hold. */
#define MAX_ALLOCATION ((size_t)1 << 34)

size_t page_size(void);
/* NULL with a message. `size` is rounded up to whole pages. */
uint8_t *pages_map(struct call call, size_t size);
/* For pages that will all be used: huge ones copy faster, but become resident 2 MiB at a time. */
void pages_expect_dense(uint8_t *pages, size_t size);
/* Accepts NULL. */
void pages_unmap(uint8_t *pages, size_t size);

#endif
