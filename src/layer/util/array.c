#include "util/array.h"

#include <string.h>

#include "util/numbers.h"

void *array_grow(const VkAllocationCallbacks *callbacks, void *items, uint32_t count,
                 uint32_t *capacity, uint32_t extra, size_t item_size)
{
    const uint64_t wanted = MAX((uint64_t)count + extra, (uint64_t)*capacity * 2);
    if (wanted > UINT32_MAX)
        return items;
    void *grown = host_alloc(callbacks, wanted * item_size, VK_SYSTEM_ALLOCATION_SCOPE_OBJECT);
    if (!grown)
        return items;
    if (count)
        memcpy(grown, items, count * item_size);
    host_free(items);
    *capacity = (uint32_t)wanted;
    return grown;
}
