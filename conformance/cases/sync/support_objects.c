#include <string.h>

#include "support.h"

const struct origin_row origins[2] = {{"exported", EXPORTED}, {"imported", IMPORTED}};

vkmtl_shared_event *metal_event(uint64_t value)
{
    vkmtl_shared_event *event = KEEP(vkmtl_device_new_shared_event(metal_device()));
    vkmtl_shared_event_set_signaled_value(event, value);
    return event;
}

vkmtl_command_queue *private_queue(void)
{
    return KEEP(vkmtl_device_new_command_queue(metal_device()));
}

VkImportMetalSharedEventInfoEXT event_import(vkmtl_shared_event *event)
{
    return (VkImportMetalSharedEventInfoEXT){
        .sType = VK_STRUCTURE_TYPE_IMPORT_METAL_SHARED_EVENT_INFO_EXT,
        .mtlSharedEvent = event,
    };
}

static struct shared_semaphore shared_semaphore(struct context *ctx, enum origin origin,
                                                VkSemaphoreType type, uint64_t value)
{
    VkImportMetalSharedEventInfoEXT import =
        event_import(origin == IMPORTED ? metal_event(0) : NULL);
    const void *next = origin == IMPORTED ? (const void *)&import : DECLARE(SHARED_EVENT, NULL);
    VkSemaphore handle = type == VK_SEMAPHORE_TYPE_TIMELINE ? timeline_create(ctx, value, next)
                                                            : binary_semaphore_create(ctx, next);
    vkmtl_shared_event *metal =
        origin == IMPORTED ? import.mtlSharedEvent : export_semaphore(ctx, handle);
    CHECK(metal != NULL);
    return (struct shared_semaphore){handle, metal};
}

struct shared_semaphore shared_timeline(struct context *ctx, enum origin origin, uint64_t value)
{
    return shared_semaphore(ctx, origin, VK_SEMAPHORE_TYPE_TIMELINE, value);
}

struct shared_semaphore shared_binary(struct context *ctx, enum origin origin)
{
    return shared_semaphore(ctx, origin, VK_SEMAPHORE_TYPE_BINARY, 0);
}

struct shared_event shared_event(struct context *ctx, enum origin origin)
{
    if (origin == IMPORTED) {
        VkImportMetalSharedEventInfoEXT import = event_import(metal_event(0));
        return (struct shared_event){event_create(ctx, &import), import.mtlSharedEvent};
    }
    VkEvent handle = event_create(ctx, DECLARE(SHARED_EVENT, NULL));
    vkmtl_shared_event *metal = export_event(ctx, handle);
    CHECK(metal != NULL);
    return (struct shared_event){handle, metal};
}

struct shared_words shared_words(struct context *ctx, size_t count)
{
    struct buffer buffer = buffer_create(ctx, count * sizeof(uint32_t), DECLARE(BUFFER, NULL));
    vkmtl_buffer *metal = export_buffer(ctx, buffer.memory);
    CHECK(metal != NULL);
    memset(buffer.data, 0, buffer.size);
    return (struct shared_words){buffer.handle, metal, (volatile uint32_t *)buffer.data};
}

struct shared_words shared_words_import(struct context *ctx, const struct shared_words *words)
{
    const VkImportMetalBufferInfoEXT import = {
        .sType = VK_STRUCTURE_TYPE_IMPORT_METAL_BUFFER_INFO_EXT,
        .mtlBuffer = words->metal,
    };
    struct buffer buffer = buffer_create(ctx, vkmtl_buffer_length(words->metal), &import);
    return (struct shared_words){buffer.handle, words->metal, (volatile uint32_t *)buffer.data};
}
