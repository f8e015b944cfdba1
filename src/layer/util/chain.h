/* Reading pNext chains, and making changed ones without writing to the program's structures. */
#ifndef LAYER_UTIL_CHAIN_H
#define LAYER_UTIL_CHAIN_H

#include <stdalign.h>
#include <stdbool.h>
#include <stddef.h>

#include "util/vulkan.h"

enum {
    CHAIN_MAX_LINKS = 1024,
    CHAIN_MAX_EXPORT_LINKS = 1 << 20,
};

/* NOLINTBEGIN(bugprone-macro-parentheses): `link` is declared here. */
#define CHAIN_FOR_EACH(link, first)                                                                \
    for (const VkBaseInStructure *link = (first); link; link = link->pNext)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The first structure of a type, or NULL. The chain must be finite. */
#define CHAIN_FIND(first, type, STYPE) ((const type *)chain_find(first, VK_STRUCTURE_TYPE_##STYPE))

static inline const VkBaseInStructure *chain_find(const void *first, VkStructureType type)
{
    CHAIN_FOR_EACH (link, first) {
        if (link->sType == type)
            return link;
    }
    return NULL;
}

/* For chains of output structures. */
#define CHAIN_FIND_OUT(first, type, STYPE) ((type *)chain_find(first, VK_STRUCTURE_TYPE_##STYPE))

enum chain_shape {
    CHAIN_FINITE,
    CHAIN_CYCLIC,
    CHAIN_TOO_LONG
};

/* `*length` is the number of distinct links, at most `limit`. Allocates nothing. */
enum chain_shape chain_measure(const void *first, size_t limit, size_t *length);

/*
 * A chain being changed. Links up to the last change are copies; the rest stay the program's.
 * It must not move between chain_init and chain_finish.
 */
struct chain {
    VkBaseOutStructure *first;
    bool out_of_memory; /* Check once, after the changes. */
    size_t owned_links;
    const VkAllocationCallbacks *callbacks;
    struct chain_block *blocks;
    size_t space_used;
    alignas(uint64_t) unsigned char space[256];
};

void chain_init(struct chain *chain, const void *first, const VkAllocationCallbacks *callbacks);
void chain_finish(struct chain *chain);

/* `link` is the caller's, and must outlive the chain's use. */
void chain_prepend(struct chain *chain, void *link);
void chain_remove(struct chain *chain, VkStructureType type);
/* A writable copy of the first structure of a type; NULL if there is none or memory ran out. */
#define CHAIN_EDIT(chain, type, STYPE) ((type *)chain_edit(chain, VK_STRUCTURE_TYPE_##STYPE))
VkBaseOutStructure *chain_edit(struct chain *chain, VkStructureType type);

#endif
