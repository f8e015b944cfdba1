/* Blocks, as C sees them. */
#ifndef HOSTMETAL_RUNTIME_BLOCK_H
#define HOSTMETAL_RUNTIME_BLOCK_H

#include "runtime/refusal.h"

struct block {
    Class isa;
    int flags, reserved;
    IMP invoke; /* Takes the block, then the block's own arguments. */
};

/* A block on the heap, to be released; NULL with a message when `block` is nil or memory is out. */
struct block *block_copy(struct call call, const struct block *block);
/* Accepts NULL. */
void block_release(struct block *block);

#endif
