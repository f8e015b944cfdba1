#include <string.h>

#include "handles/wrapper.h"

struct scratch_block {
    struct scratch_block *next;
    alignas(uint64_t) unsigned char bytes[];
};

void scratch_init(struct scratch *scratch, const void *dispatchable)
{
    scratch->wrapper = wrapper_of(dispatchable);
    scratch->out_of_memory = false;
    scratch->blocks = NULL;
    scratch->space_used = 0;
}

void scratch_finish(struct scratch *scratch)
{
    while (scratch->blocks) {
        struct scratch_block *block = scratch->blocks;
        scratch->blocks = block->next;
        host_free(block);
    }
}

void *scratch_copy(struct scratch *scratch, const void *items, size_t size)
{
    if (!items || !size)
        return NULL;
    /* Every structure of Vulkan's that is copied here is a whole number of 64-bit words. */
    if (size <= sizeof(scratch->space) - scratch->space_used) {
        unsigned char *copy = scratch->space + scratch->space_used;
        scratch->space_used += size;
        return memcpy(copy, items, size);
    }
    struct scratch_block *block = host_alloc(scratch->wrapper->callbacks, sizeof(*block) + size,
                                             VK_SYSTEM_ALLOCATION_SCOPE_COMMAND);
    if (!block) {
        scratch->out_of_memory = true;
        return NULL;
    }
    block->next = scratch->blocks;
    scratch->blocks = block;
    return memcpy(block->bytes, items, size);
}
