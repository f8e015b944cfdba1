#include "util/chain.h"

#include <string.h>

#include "util/host_memory.h"
#include "util/numbers.h"
#include "util/structure.h"

struct chain_block {
    struct chain_block *next;
    alignas(uint64_t) unsigned char bytes[];
};

/* Given the length of the cycle, counts the links before it too. */
static size_t distinct_links(const VkBaseInStructure *first, size_t cycle)
{
    const VkBaseInStructure *ahead = first;
    for (size_t i = 0; i < cycle; i++)
        ahead = ahead->pNext;
    size_t count = cycle;
    for (; first != ahead; first = first->pNext, ahead = ahead->pNext)
        count++;
    return count;
}

enum chain_shape chain_measure(const void *first, size_t limit, size_t *length)
{
    /* Brent's cycle search, which needs at most three times the distinct links. */
    const VkBaseInStructure *mark = NULL;
    size_t steps = 0, since_mark = 0, stride = 1;
    CHAIN_FOR_EACH (link, first) {
        if (link == mark) {
            const size_t distinct = distinct_links(first, since_mark);
            *length = MIN(distinct, limit);
            return CHAIN_CYCLIC;
        }
        if (++steps > 3 * limit)
            break;
        if (!mark || since_mark == stride) {
            mark = link;
            since_mark = 0;
            stride *= 2;
        }
        since_mark++;
    }
    *length = MIN(steps, limit);
    return steps > limit ? CHAIN_TOO_LONG : CHAIN_FINITE;
}

void chain_init(struct chain *chain, const void *first, const VkAllocationCallbacks *callbacks)
{
    /* The cast is safe: only the first `owned_links` are ever written. */
    chain->first = (VkBaseOutStructure *)first;
    chain->out_of_memory = false;
    chain->owned_links = 0;
    chain->callbacks = callbacks;
    chain->blocks = NULL;
    chain->space_used = 0;
}

void chain_finish(struct chain *chain)
{
    while (chain->blocks) {
        struct chain_block *block = chain->blocks;
        chain->blocks = block->next;
        host_free(block);
    }
}

static VkBaseOutStructure *take_space(struct chain *chain, size_t size)
{
    size = round_up(size, alignof(uint64_t));
    if (size <= sizeof(chain->space) - chain->space_used) {
        void *space = chain->space + chain->space_used;
        chain->space_used += size;
        return space;
    }
    struct chain_block *block =
        host_alloc(chain->callbacks, sizeof(*block) + size, VK_SYSTEM_ALLOCATION_SCOPE_COMMAND);
    if (!block) {
        chain->out_of_memory = true;
        return NULL;
    }
    block->next = chain->blocks;
    chain->blocks = block;
    return (void *)block->bytes;
}

/* Makes the first `count` links writable. Returns the pointer that leads past them, or NULL. */
static VkBaseOutStructure **own_links(struct chain *chain, size_t count)
{
    VkBaseOutStructure **referrer = &chain->first;
    for (size_t i = 0; i < count && *referrer; i++, referrer = &(*referrer)->pNext) {
        if (i < chain->owned_links)
            continue;
        const VkBaseInStructure *original = (const void *)*referrer;
        VkBaseOutStructure *copy = take_space(chain, structure_copy_size(original->sType));
        if (!copy)
            return NULL;
        structure_copy(copy, original);
        *referrer = copy;
        chain->owned_links++;
    }
    return referrer;
}

void chain_prepend(struct chain *chain, void *link)
{
    VkBaseOutStructure *added = link;
    added->pNext = chain->first;
    chain->first = added;
    chain->owned_links++;
}

void chain_remove(struct chain *chain, VkStructureType type)
{
    size_t position = 0;
    for (VkBaseOutStructure *link = chain->first; link; link = link->pNext) {
        if (link->sType != type) {
            position++;
            continue;
        }
        VkBaseOutStructure **referrer = own_links(chain, position);
        if (!referrer)
            return;
        *referrer = link->pNext;
        if (position < chain->owned_links)
            chain->owned_links--;
    }
}

VkBaseOutStructure *chain_edit(struct chain *chain, VkStructureType type)
{
    size_t count = 1;
    for (const VkBaseOutStructure *link = chain->first; link; link = link->pNext, count++) {
        if (link->sType == type)
            return own_links(chain, count) ? (VkBaseOutStructure *)chain_find(chain->first, type)
                                           : NULL;
    }
    return NULL;
}
