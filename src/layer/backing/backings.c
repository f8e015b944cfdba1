#include "backing/backings.h"

#include <stdlib.h>

#include "backing/driver_memory.h"
#include "backing/one_shot.h"
#include "util/pages.h"

static VkResult find_host_memory_types(struct device *device)
{
    uint8_t *page = pages_map(page_size());
    if (!page)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkMemoryHostPointerPropertiesEXT properties = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_HOST_POINTER_PROPERTIES_EXT};
    const VkResult result = device->next.GetMemoryHostPointerPropertiesEXT(
        device->handle, HOST_HANDLE_TYPE, page, &properties);
    pages_unmap(page, page_size());
    /* Metal never flushes a Vulkan mapping. */
    if (result == VK_SUCCESS)
        device->backings->host_memory_types =
            properties.memoryTypeBits & driver_memory_types(device->driver, MEMORY_COHERENT);
    return result == VK_ERROR_OUT_OF_HOST_MEMORY ? result : VK_SUCCESS;
}

/* Some drivers keep a resource with the host handle type out of their fastest memory. */
static VkResult weigh_host_type(struct device *device)
{
    VkMemoryRequirements needs[2];
    for (int is_external = 0; is_external < 2; is_external++) {
        VkBuffer buffer = VK_NULL_HANDLE;
        const VkResult result =
            driver_buffer_create(device, page_size(), is_external ? HOST_HANDLE_TYPE : 0, &buffer);
        if (result != VK_SUCCESS)
            return result;
        device->next.GetBufferMemoryRequirements(device->handle, buffer, &needs[is_external]);
        device->next.DestroyBuffer(device->handle, buffer, device->callbacks);
    }
    device->backings->host_type_is_free = needs[0].size == needs[1].size &&
                                          needs[0].alignment == needs[1].alignment &&
                                          needs[0].memoryTypeBits == needs[1].memoryTypeBits;
    return VK_SUCCESS;
}

/* Some builds of Mesa 25 keep all memory in a file in XDG_RUNTIME_DIR, and without one give
 * mappings that lead nowhere. */
static bool has_broken_mappings(struct device *device)
{
    if (VK_API_VERSION_MAJOR(device->driver->version) > 25 || getenv("XDG_RUNTIME_DIR"))
        return false;
    struct transfer_buffer trial = {0};
    const VkResult result = transfer_buffer_allocate(&trial, device, page_size());
    const bool is_broken =
        result != VK_SUCCESS || !trial.mapping || (uintptr_t)trial.mapping == UINTPTR_MAX;
    transfer_buffer_finish(&trial, device);
    return is_broken;
}

VkResult backings_create(struct device *device, const struct name_list *extensions)
{
    const struct driver *driver = device->driver;
    struct backings *backings = device->backings =
        host_alloc(device->callbacks, sizeof(*backings), VK_SYSTEM_ALLOCATION_SCOPE_DEVICE);
    if (!backings)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    pthread_mutex_init(&backings->layouts.lock, NULL);
    pthread_mutex_init(&backings->storage_lock, NULL);
    pthread_mutex_init(&backings->probe_lock, NULL);
    pthread_mutex_init(&backings->follow_lock, NULL);
    pthread_mutex_init(&backings->mapping_lock, NULL);
    backings->unfollowed = find_unfollowed_extension(extensions);

    VkResult result = driver->has_host_import ? find_host_memory_types(device) : VK_SUCCESS;
    if (result != VK_SUCCESS || !backings->host_memory_types)
        return result;
    backings->host_type_is_free = driver->is_cpu;
    if (!driver->is_cpu)
        result = weigh_host_type(device);
    /* Such a driver takes its memory from malloc, where no Metal buffer could outlive it. One with
     * sparse binding needs files for that, and a resource made for files cannot take pages. */
    backings->replaces_memory = device->serves_objects && driver->is_cpu &&
                                !device->enabled.foreign_memory &&
                                (!driver->has_sparse_binding || has_broken_mappings(device));
    return result;
}

void backings_stop(struct device *device)
{
    if (device->backings)
        one_shots_end_abandoned(device);
}

void backings_free(struct device *device)
{
    struct backings *backings = device->backings;
    if (!backings)
        return;
    host_free(backings->verdicts);
    vkmtl_release(backings->blit_queue);
    map_finish(&backings->followed);
    pthread_mutex_destroy(&backings->layouts.lock);
    pthread_mutex_destroy(&backings->storage_lock);
    pthread_mutex_destroy(&backings->probe_lock);
    pthread_mutex_destroy(&backings->follow_lock);
    pthread_mutex_destroy(&backings->mapping_lock);
    host_free(backings);
}
