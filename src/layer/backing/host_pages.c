#include "backing/host_pages.h"

#include <string.h>

#include "backing/backings.h"
#include "backing/shared_memory.h"
#include "util/numbers.h"
#include "util/pages.h"

static bool is_drivers_and_coherent(const struct device *device, const struct memory *memory)
{
    return memory->source == MEMORY_DRIVER &&
           (driver_memory_types(device->driver, MEMORY_COHERENT) >> memory->type_index & 1);
}

/*
 * Replaces a buffer's pages with the driver's from `offset` on. A second address for them is what
 * lets the buffer outlive the memory. First copies `kept` bytes of the buffer over the driver's.
 */
static bool show_drivers_pages(struct device *device, struct memory *memory, VkDeviceSize offset,
                               vkmtl_buffer *buffer, size_t kept)
{
    const bool was_mapped = memory->mapping_state != MAPPING_NONE;
    if (!ARRAY_RESERVE(device->callbacks, &memory->page_sharers, 1U) ||
        memory_map_whole(device, memory, MAPPING_WHOLE) != VK_SUCCESS)
        return false;
    uint8_t *source = memory->mapping + offset, *target = vkmtl_buffer_contents(buffer);
    memcpy(source, target, kept);
    const bool is_shown = (uintptr_t)source % page_size() == 0 &&
                          pages_share(source, target, vkmtl_buffer_length(buffer));
    if (is_shown)
        memory->page_sharers.items[memory->page_sharers.count++] = vkmtl_retain(buffer);
    if (!was_mapped)
        memory_unmap_whole(device, memory);
    return is_shown;
}

/* The pages go under the buffer first, since a GPU keeps to those that a buffer was made with. */
static VkResult share_drivers_pages(struct device *device, struct memory *memory)
{
    const size_t size = pages_round_for_buffer(memory->size);
    const bool was_mapped = memory->mapping_state != MAPPING_NONE;
    uint8_t *pages = pages_map(size);
    if (!pages || !ARRAY_RESERVE(device->callbacks, &memory->page_sharers, 1U)) {
        if (pages)
            pages_unmap(pages, size);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    VkResult result = memory_map_whole(device, memory, MAPPING_WHOLE);
    if (result == VK_SUCCESS && (uintptr_t)memory->mapping % page_size() == 0 &&
        pages_share(memory->mapping, pages, round_up(memory->size, page_size()))) {
        memory->buffer = pages_into_buffer(device->metal, pages, size);
        result = memory->buffer ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    if (!was_mapped && memory->mapping)
        memory_unmap_whole(device, memory);
    if (memory->buffer)
        memory->page_sharers.items[memory->page_sharers.count++] = vkmtl_retain(memory->buffer);
    else
        pages_unmap(pages, size);
    return result == VK_ERROR_MEMORY_MAP_FAILED ? VK_SUCCESS : result;
}

VkResult host_pages_share_memory(const struct call *call, struct memory *memory,
                                 const char **obstacle)
{
    struct device *device = call->device;
    if (memory->source == MEMORY_PAGES) {
        memory->buffer =
            pages_into_buffer(device->metal, memory->bytes, memory_page_bytes(device, memory));
    } else if (memory->source == MEMORY_PROGRAM_HOST &&
               ((uintptr_t)memory->bytes | memory->size) % page_size() == 0) {
        memory->buffer = vkmtl_device_new_buffer_with_bytes_no_copy(
            device->metal, memory->bytes, memory->size, VKMTL_RESOURCE_STORAGE_MODE_SHARED, NULL,
            NULL);
    } else {
        const VkResult result = is_drivers_and_coherent(device, memory)
                                    ? share_drivers_pages(device, memory)
                                    : VK_SUCCESS;
        if (result == VK_SUCCESS && !memory->buffer)
            *obstacle = "the driver's pages cannot have a second address";
        return result;
    }
    return memory->buffer ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

bool host_pages_move_storage(struct device *device, struct image *image)
{
    const struct shared_image *shared = image->shared;
    const struct binding *binding = &shared->bindings[0];
    struct memory *memory = binding->memory;
    if (shared->origin != STORAGE_OWN_MOVABLE)
        return false;
    vkmtl_buffer *buffer = vkmtl_texture_buffer(shared->planes[0].texture);
    uint8_t *pages = vkmtl_buffer_contents(buffer);
    const size_t size = vkmtl_buffer_length(buffer);
    if (binding->offset % page_size() || size > shared->requirements[0].size ||
        size > round_up(memory->size, page_size()) - binding->offset)
        return false;

    pthread_mutex_lock(&device->backings->mapping_lock);
    const bool memory_counts =
        image->initial_layout == VK_IMAGE_LAYOUT_PREINITIALIZED && memory->was_mapped;
    bool is_moved = false;
    if (memory->source == MEMORY_PAGES) {
        if (memory_counts)
            memcpy(pages, memory->bytes + binding->offset, size);
        is_moved = pages_share(pages, memory->bytes + binding->offset, size);
    } else if (is_drivers_and_coherent(device, memory)) {
        is_moved =
            show_drivers_pages(device, memory, binding->offset, buffer,
                               memory_counts ? 0 : MIN(size, memory->size - binding->offset));
    }
    pthread_mutex_unlock(&device->backings->mapping_lock);
    return is_moved;
}

void host_pages_release(struct memory *memory)
{
    ARRAY_FOR_EACH (sharer, &memory->page_sharers) {
        /* Ours are this list's, and for the memory's own buffer one more. */
        if (vkmtl_retain_count(*sharer) > 1U + (*sharer == memory->buffer))
            (void)pages_unshare(vkmtl_buffer_contents(*sharer), vkmtl_buffer_length(*sharer));
        vkmtl_release(*sharer);
    }
    ARRAY_FINISH(&memory->page_sharers);
}
