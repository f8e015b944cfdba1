#include "backing/staging.h"

#include <string.h>

#include "util/numbers.h"
#include "util/pages.h"

VkResult staging_reserve(struct staging **staging, struct device *device, size_t size)
{
    if (*staging && (*staging)->size >= size)
        return VK_SUCCESS;
    struct staging *larger =
        host_alloc(device->callbacks, sizeof(*larger), VK_SYSTEM_ALLOCATION_SCOPE_DEVICE);
    if (!larger)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    larger->references = 1;
    larger->size = round_up(size, page_size());
    larger->buffer =
        vkmtl_device_new_buffer(device->metal, larger->size, VKMTL_RESOURCE_STORAGE_MODE_SHARED);
    larger->bytes = larger->buffer ? vkmtl_buffer_contents(larger->buffer) : NULL;
    VkResult result = VK_ERROR_OUT_OF_DEVICE_MEMORY;
    if (larger->bytes &&
        import_was_refused(result = transfer_buffer_import(&larger->transfer, device, larger->bytes,
                                                           larger->size)))
        result = transfer_buffer_allocate(&larger->transfer, device, larger->size);
    staging_unref(result == VK_SUCCESS ? *staging : larger, device);
    if (result == VK_SUCCESS)
        *staging = larger;
    return result;
}

void staging_unref(struct staging *staging, struct device *device)
{
    if (!staging || --staging->references)
        return;
    transfer_buffer_finish(&staging->transfer, device);
    vkmtl_release(staging->buffer);
    host_free(staging);
}

void staging_push(const struct staging *staging, size_t offset, size_t size)
{
    if (staging->transfer.mapping)
        memcpy(staging->transfer.mapping + offset, staging->bytes + offset, size);
}

void staging_pull(const struct staging *staging, size_t offset, size_t size)
{
    if (staging->transfer.mapping)
        memcpy(staging->bytes + offset, staging->transfer.mapping + offset, size);
}
