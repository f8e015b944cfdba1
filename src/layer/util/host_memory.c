#include "util/host_memory.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Just before each block. Without callbacks only `free` is there, as most blocks are small. */
struct block_header {
    void *user_data;
    PFN_vkFreeFunction free;
};

void *host_alloc(const VkAllocationCallbacks *callbacks, size_t size, VkSystemAllocationScope scope)
{
    if (size > SIZE_MAX - sizeof(struct block_header))
        return NULL;
    if (!callbacks) {
        PFN_vkFreeFunction *start = malloc(sizeof(*start) + size);
        if (!start)
            return NULL;
        *start = NULL;
        return memset(start + 1, 0, size);
    }
    struct block_header *header = callbacks->pfnAllocation(
        callbacks->pUserData, sizeof(*header) + size, alignof(uint64_t), scope);
    if (!header)
        return NULL;
    *header = (struct block_header){callbacks->pUserData, callbacks->pfnFree};
    return memset(header + 1, 0, size);
}

void host_free(void *block)
{
    if (!block)
        return;
    PFN_vkFreeFunction *free_function = (PFN_vkFreeFunction *)block - 1;
    if (!*free_function) {
        free(free_function);
        return;
    }
    struct block_header *header = (struct block_header *)block - 1;
    header->free(header->user_data, header);
}

/* Just before each block that a driver gets. */
struct driver_block {
    void *start;
    size_t size;
};

static VKAPI_ATTR void *VKAPI_CALL libc_allocate(void *context, size_t size, size_t alignment,
                                                 VkSystemAllocationScope scope)
{
    (void)context, (void)scope;
    const size_t lead =
        alignment > sizeof(struct driver_block) ? alignment : sizeof(struct driver_block);
    void *start = NULL;
    if (size > SIZE_MAX - lead || posix_memalign(&start, lead, lead + size) != 0)
        return NULL;
    struct driver_block *block = (void *)((char *)start + lead);
    block[-1] = (struct driver_block){start, size};
    return block;
}

static VKAPI_ATTR void VKAPI_CALL libc_free(void *context, void *bytes)
{
    (void)context;
    if (bytes)
        free(((struct driver_block *)bytes)[-1].start);
}

static VKAPI_ATTR void *VKAPI_CALL libc_reallocate(void *context, void *old, size_t size,
                                                   size_t alignment, VkSystemAllocationScope scope)
{
    void *bytes = size ? libc_allocate(context, size, alignment, scope) : NULL;
    const size_t old_size = old ? ((struct driver_block *)old)[-1].size : 0;
    if (bytes && old)
        memcpy(bytes, old, size < old_size ? size : old_size);
    if (bytes || !size)
        libc_free(context, old);
    return bytes;
}

const VkAllocationCallbacks libc_callbacks = {
    .pfnAllocation = libc_allocate, .pfnReallocation = libc_reallocate, .pfnFree = libc_free};
