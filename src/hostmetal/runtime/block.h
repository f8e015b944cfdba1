/* Blocks, as C sees them. */
#ifndef HOSTMETAL_RUNTIME_BLOCK_H
#define HOSTMETAL_RUNTIME_BLOCK_H

#include "runtime/refusal.h"

/* From the blocks ABI. */
enum {
    BLOCK_REFERENCES = 0xFFFF,
    BLOCK_IS_ON_HEAP = 1 << 24,
    BLOCK_HAS_HELPERS = 1 << 25,
    BLOCK_IS_GLOBAL = 1 << 28
};

struct block {
    Class isa;
    atomic_int flags;
    int reserved;
    IMP invoke; /* Takes the block, then the block's own arguments. */
    const struct block_descriptor {
        size_t reserved, size;
        void (*copy)(struct block *copy,
                     const struct block *original); /* With BLOCK_HAS_HELPERS. */
        void (*dispose)(const struct block *block);
    } * descriptor;
};

/* A block's isa points at one of these. libBlocksRuntime leaves them empty, for classes. */
extern struct objc_class stack_blocks __asm__("_NSConcreteStackBlock");
extern struct objc_class heap_blocks __asm__("_NSConcreteMallocBlock");
extern struct objc_class global_blocks __asm__("_NSConcreteGlobalBlock");

/* A block on the heap, to be released; NULL with a message when `block` is nil or memory is out. */
struct block *block_copy(struct call call, const struct block *block);
/* Accepts NULL. */
void block_release(struct block *block);
/* Calls a block that has no parameters and no result. */
void block_run(const struct block *block);

#endif
