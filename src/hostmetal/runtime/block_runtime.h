/* Copying blocks and their captures. libBlocksRuntime's functions know nothing of objects, so ours
 * come first in the link order. They count as those do, in case some library is bound to them. */
#ifndef HOSTMETAL_RUNTIME_BLOCK_RUNTIME_H
#define HOSTMETAL_RUNTIME_BLOCK_RUNTIME_H

#include "runtime/block.h"

HOSTMETAL_EXTERN void *copy_any_block(const struct block *block) __asm__("_Block_copy");
HOSTMETAL_EXTERN void release_any_block(struct block *block) __asm__("_Block_release");
/* A block's helpers call these for each capture. */
HOSTMETAL_EXTERN void assign_capture(void **field, void *value,
                                     int kind) __asm__("_Block_object_assign");
HOSTMETAL_EXTERN void dispose_capture(void *value, int kind) __asm__("_Block_object_dispose");

/* Fails once the last reference to a block on the heap has gone. */
bool block_retain_unless_dead(struct block *block);

#endif
