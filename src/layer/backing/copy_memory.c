#include "backing/copy_memory.h"

#include <string.h>

#include "backing/backings.h"
#include "backing/copier.h"
#include "backing/shared_memory.h"
#include "util/numbers.h"
#include "util/pages.h"

struct memory_copy {
    struct link in_device;
    struct memory *memory;
    uint8_t *agreed;       /* Pages. */
    uint8_t *metal_bytes;  /* The buffer's, or those of `scratch`. */
    vkmtl_buffer *scratch; /* For private storage. */
    bool has_warned;
};

static size_t agreed_size(const struct memory *memory)
{
    return round_up(memory->size, page_size());
}

/* Copies to `to` each byte of `from` that differs from what was agreed, and agrees on it. */
static void carry_changes(uint8_t *to, uint8_t *from, uint8_t *agreed, size_t size)
{
    enum {
        STRIDE = 4096
    };
    for (size_t at = 0; at < size; at += STRIDE)
        (void)rows_copy_changes((struct rows){.bytes = to + at}, (struct rows){.bytes = from + at},
                                (struct rows){.bytes = agreed + at},
                                (struct shape){MIN((size_t)STRIDE, size - at), 1, 1}, 1,
                                UPDATE_BASE);
}

/* Blits only the words that Vulkan changed, so that what Metal writes meanwhile stays. */
static bool blit_changes(struct device *device, const struct memory_copy *copy)
{
    enum {
        WORD = 4, /* The least that macOS blits. */
        STRIDE = 256
    };
    const struct memory *memory = copy->memory;
    const size_t size = memory->size;
    struct copier copier = {.device = device};
    for (size_t at = 0; at < size;) {
        if (at % STRIDE == 0 &&
            memcmp(memory->mapping + at, copy->agreed + at, MIN((size_t)STRIDE, size - at)) == 0) {
            at += STRIDE;
            continue;
        }
        size_t end = at;
        while (end < size && memcmp(memory->mapping + end, copy->agreed + end,
                                    MIN((size_t)WORD, size - end)) != 0)
            end += WORD;
        const size_t length = MIN(end, size) - at;
        if (length) {
            memcpy(copy->metal_bytes + at, memory->mapping + at, length);
            copier_add_bytes(&copier, copy->scratch, memory->buffer, at, length);
        }
        at = end + (length ? 0 : WORD);
    }
    const bool has_changes = copier.encoder != NULL;
    if (!copier_flush(&copier))
        return false;
    if (has_changes)
        memcpy(copy->agreed, copy->metal_bytes, size);
    return true;
}

bool copied_memory_merge(struct device *device, struct memory *memory)
{
    const struct memory_copy *copy = memory->copy;
    if (!copy)
        return true;
    struct copier copier = {.device = device};
    if (copy->scratch)
        copier_add_bytes(&copier, memory->buffer, copy->scratch, 0, memory->size);
    if (!copier_flush(&copier))
        return false;
    carry_changes(memory->mapping, copy->metal_bytes, copy->agreed, memory->size);
    if (copy->scratch)
        return blit_changes(device, copy);
    carry_changes(copy->metal_bytes, memory->mapping, copy->agreed, memory->size);
    return true;
}

bool copied_memory_merge_all(struct device *device)
{
    bool done = true;
    for (struct link *link = device->backings->copied_memory.first; link; link = link->next)
        done &=
            copied_memory_merge(device, CONTAINER_OF(link, struct memory_copy, in_device)->memory);
    return done;
}

void copied_memory_check_mapping(const struct call *call, struct memory *memory)
{
    if (!memory->copy || memory->bytes || memory->copy->has_warned)
        return;
    memory->copy->has_warned = true;
    report(call, NOTICE_UNSHAREABLE, &memory->object,
           "the mapping is not the MTLBuffer's bytes, as %s; the two are brought together at each "
           "submission, map, unmap, flush and invalidate",
           memory->copy->scratch ? "that has private storage"
                                 : "the memory was not declared for export");
}

static void copy_free(struct memory_copy *copy)
{
    if (copy->agreed)
        pages_unmap(copy->agreed, agreed_size(copy->memory));
    vkmtl_release(copy->scratch);
    host_free(copy);
}

/* At first one side is right about everything. Needs the mapping lock. */
static VkResult start_copying(struct device *device, struct memory *memory, bool metal_counts)
{
    struct memory_copy *copy =
        host_alloc(device->callbacks, sizeof(*copy), VK_SYSTEM_ALLOCATION_SCOPE_OBJECT);
    if (!copy)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    copy->memory = memory;
    copy->agreed = pages_map(agreed_size(memory));
    copy->metal_bytes = buffer_bytes(device, memory->buffer);
    if (!copy->metal_bytes) {
        copy->scratch = vkmtl_device_new_buffer(device->metal, memory->size,
                                                VKMTL_RESOURCE_STORAGE_MODE_SHARED);
        copy->metal_bytes = copy->scratch ? vkmtl_buffer_contents(copy->scratch) : NULL;
    }
    bool is_ready = copy->agreed && copy->metal_bytes &&
                    memory_map_whole(device, memory, MAPPING_KEPT) == VK_SUCCESS;
    if (is_ready) {
        memcpy(copy->agreed, metal_counts ? memory->mapping : copy->metal_bytes, memory->size);
        memory->copy = copy;
        is_ready = copied_memory_merge(device, memory);
    }
    if (!is_ready) {
        memory->copy = NULL;
        copy_free(copy);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    list_add(&device->backings->copied_memory, &copy->in_device);
    device->backings->copied_memory_count++;
    return VK_SUCCESS;
}

VkResult copy_allocate_memory(struct allocation *allocation, const char **obstacle)
{
    (void)obstacle;
    struct device *device = allocation->call->device;
    struct memory *memory = allocation->memory;
    struct memory_request request = allocation_request(allocation);
    memory->driver_type_index = (uint8_t)driver_mappable_type(device, request.type_bits);
    request.type_bits = 1U << memory->driver_type_index;
    VkResult result = allocation->chain->out_of_memory
                          ? VK_ERROR_OUT_OF_HOST_MEMORY
                          : memory_create_buffer(allocation->call, memory);
    if (result == VK_SUCCESS)
        result = driver_memory_allocate(device, request, &allocation->handle);
    if (result != VK_SUCCESS)
        return result;
    memory->object.handle = HANDLE_BITS(allocation->handle);
    /* Then the host and Metal see each other at once, and only the driver needs copies. */
    memory->bytes = buffer_bytes(device, memory->buffer);
    pthread_mutex_lock(&device->backings->mapping_lock);
    result = start_copying(device, memory, true);
    pthread_mutex_unlock(&device->backings->mapping_lock);
    return result;
}

VkResult copy_share_memory(const struct call *call, struct memory *memory, const char **obstacle)
{
    struct device *device = call->device;
    if (memory->source != MEMORY_DRIVER || memory->mapping_state == MAPPING_PLACED ||
        !(driver_memory_types(device->driver, MEMORY_COHERENT) >> memory->type_index & 1)) {
        *obstacle = "the host cannot reach the memory";
        return VK_SUCCESS;
    }
    VkResult result = memory_create_buffer(call, memory);
    if (result != VK_SUCCESS)
        return result;
    const bool is_mapped = memory->mapping_state != MAPPING_NONE;
    result = start_copying(device, memory, false);
    if (result == VK_SUCCESS && is_mapped)
        copied_memory_check_mapping(call, memory);
    else if (result == VK_SUCCESS)
        memory->bytes = buffer_bytes(device, memory->buffer);
    return result;
}

void copy_destroy_memory(struct device *device, struct memory *memory)
{
    if (!memory->copy)
        return;
    pthread_mutex_lock(&device->backings->mapping_lock);
    /* A retained buffer gets what the host wrote last. */
    if (!memory->bytes && memory->was_mapped)
        (void)copied_memory_merge(device, memory);
    list_remove(&memory->copy->in_device);
    device->backings->copied_memory_count--;
    pthread_mutex_unlock(&device->backings->mapping_lock);
    copy_free(memory->copy);
}
