#include "util/host_memory.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct block_header {
    alignas(max_align_t) PFN_vkFreeFunction free;
    void *user_data;
};

void *host_alloc(const VkAllocationCallbacks *callbacks, size_t size, VkSystemAllocationScope scope)
{
    struct block_header *header = NULL;
    if (size > SIZE_MAX - sizeof(*header))
        return NULL;
    const size_t total = sizeof(*header) + size;
    header = callbacks ? callbacks->pfnAllocation(callbacks->pUserData, total, alignof(max_align_t),
                                                  scope)
                       : malloc(total);
    if (!header)
        return NULL;
    header->free = callbacks ? callbacks->pfnFree : NULL;
    header->user_data = callbacks ? callbacks->pUserData : NULL;
    return memset(header + 1, 0, size);
}

void host_free(void *block)
{
    if (!block)
        return;
    struct block_header *header = (struct block_header *)block - 1;
    if (header->free)
        header->free(header->user_data, header);
    else
        free(header);
}
