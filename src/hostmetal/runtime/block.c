#include "runtime/block.h"

#include <Block.h>

struct block *block_copy(struct call call, const struct block *block)
{
    if (!REQUIRE(call, block, "the block is nil"))
        return NULL;
    struct block *copy = _Block_copy(block);
    if (!copy)
        report_failure(call, "cannot allocate a copy of the block");
    return copy;
}

void block_release(struct block *block)
{
    if (block)
        _Block_release(block);
}

void block_run(const struct block *block)
{
    ((void (*)(const struct block *))block->invoke)(block);
}
