/* Sparse binds that wait for Metal, and that change what a resource holds. */
#include <string.h>

#include "support.h"

enum sparse_kind {
    SPARSE_BUFFER,
    OPAQUE_IMAGE,
    RESIDENT_IMAGE,
};

static const struct {
    const char *name;
    enum sparse_kind kind;
} kinds[] = {
    {"buffer", SPARSE_BUFFER}, {"opaque_image", OPAQUE_IMAGE}, {"resident_image", RESIDENT_IMAGE}};

enum {
    SIDE = 256,
    BYTES = SIDE * SIDE * 4,
};

struct resource {
    struct context *ctx;
    enum sparse_kind kind;
    VkBuffer buffer;
    struct image image;
    VkMemoryRequirements needs;
};

static struct resource resource_create(struct context *ctx, enum sparse_kind kind)
{
    REQUIRE(ctx->features.sparseBinding && queue_binds_sparse(ctx), "sparse binding");
    struct resource resource = {.ctx = ctx, .kind = kind};
    if (kind == SPARSE_BUFFER) {
        const VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                         .flags = VK_BUFFER_CREATE_SPARSE_BINDING_BIT,
                                         .size = BYTES,
                                         .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                                                  VK_BUFFER_USAGE_TRANSFER_DST_BIT};
        CHECK_VK(vkCreateBuffer(ctx->device, &info, ctx->allocator, &resource.buffer));
        OWN(ctx, resource.buffer);
        vkGetBufferMemoryRequirements(ctx->device, resource.buffer, &resource.needs);
        return resource;
    }
    const bool resident = kind == RESIDENT_IMAGE;
    REQUIRE(!resident || ctx->features.sparseResidencyImage2D, "sparseResidencyImage2D");
    resource.image = IMAGE(ctx, .width = SIDE, .height = SIDE, .binding = BIND_NOTHING,
                           .flags = VK_IMAGE_CREATE_SPARSE_BINDING_BIT |
                                    (resident ? VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT : 0));
    resource.needs = image_requirements(ctx, &resource.image);
    if (resident) {
        VkSparseImageMemoryRequirements details[2];
        uint32_t count = 0;
        vkGetImageSparseMemoryRequirements(ctx->device, resource.image.handle, &count, NULL);
        REQUIRE(count == 1, "sparse images without metadata");
        vkGetImageSparseMemoryRequirements(ctx->device, resource.image.handle, &count, details);
        REQUIRE(details[0].imageMipTailFirstLod > 0, "sparse blocks of at most 256 texels a side");
    }
    return resource;
}

/* All that one call of vkQueueBindSparse points at. */
struct bind_call {
    VkSparseMemoryBind range;
    VkSparseImageMemoryBind region;
    VkSparseBufferMemoryBindInfo buffer;
    VkSparseImageOpaqueMemoryBindInfo opaque;
    VkSparseImageMemoryBindInfo image;
    uint64_t wait_value, signal_value;
    VkTimelineSemaphoreSubmitInfo values;
    VkBindSparseInfo info;
};

/* Waits for `value`, binds the whole resource, and signals the next value. */
static void bind_after(const struct resource *resource, VkDeviceMemory memory, VkSemaphore gate,
                       uint64_t value, VkFence fence)
{
    struct bind_call *call = case_alloc(sizeof(*call));
    *call = (struct bind_call){
        .range = {.size = resource->needs.size, .memory = memory},
        .region = {.subresource.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
                   .extent = {SIDE, SIDE, 1},
                   .memory = memory},
        .buffer = {resource->buffer, 1, &call->range},
        .opaque = {resource->image.handle, 1, &call->range},
        .image = {resource->image.handle, 1, &call->region},
        .wait_value = value,
        .signal_value = value + 1,
        .values = {VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO, NULL, 1, &call->wait_value, 1,
                   &call->signal_value},
        .info = {.sType = VK_STRUCTURE_TYPE_BIND_SPARSE_INFO,
                 .pNext = &call->values,
                 .waitSemaphoreCount = 1,
                 .pWaitSemaphores = &gate,
                 .bufferBindCount = resource->kind == SPARSE_BUFFER,
                 .pBufferBinds = &call->buffer,
                 .imageOpaqueBindCount = resource->kind == OPAQUE_IMAGE,
                 .pImageOpaqueBinds = &call->opaque,
                 .imageBindCount = resource->kind == RESIDENT_IMAGE,
                 .pImageBinds = &call->image,
                 .signalSemaphoreCount = 1,
                 .pSignalSemaphores = &gate},
    };
    CHECK_VK(vkQueueBindSparse(resource->ctx->queue, 1, &call->info, fence));
    /* An implementation that holds the bind back must have taken a copy of it. */
    memset(call, 0xa5, sizeof(*call));
}

static void resource_write(struct resource *resource, struct bytes contents)
{
    if (resource->kind == SPARSE_BUFFER)
        buffer_write(resource->ctx, resource->buffer, 0, contents);
    else
        image_write(resource->ctx, &resource->image, FIRST, contents);
}

/* Copies the resource to a buffer that Metal shares, and returns Metal's view of it. */
static const uint8_t *resource_show_to_metal(struct resource *resource)
{
    const struct shared_words words = shared_words(resource->ctx, BYTES / sizeof(uint32_t));
    VkCommandBuffer commands = commands_begin(resource->ctx);
    commands_barrier(commands);
    if (resource->kind == SPARSE_BUFFER) {
        vkCmdCopyBuffer(commands, resource->buffer, words.handle, 1,
                        &(VkBufferCopy){.size = BYTES});
    } else {
        const VkBufferImageCopy region = image_region(&resource->image, FIRST);
        vkCmdCopyImageToBuffer(commands, resource->image.handle, resource->image.layout,
                               words.handle, 1, &region);
    }
    commands_run(resource->ctx, commands);
    return vkmtl_buffer_contents(words.metal);
}

CASE_TABLE(SPEC, a_sparse_bind_waits_for_metal_and_then_changes_the_resources_memory, kinds)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct resource resource = resource_create(ctx, row->kind);
    struct shared_semaphore gate = shared_timeline(ctx, EXPORTED, 0);
    const struct bytes contents[] = {fresh_bytes(BYTES), fresh_bytes(BYTES)};
    VkDeviceMemory memories[COUNT_OF(contents)];
    for (size_t i = 0; i < COUNT_OF(memories); i++)
        memories[i] =
            memory_allocate(ctx, resource.needs.size, resource.needs.memoryTypeBits, NULL);

    /* The first two rounds fill the memories; the next two find them as they were left. */
    for (uint64_t round = 0; round < 4; round++) {
        case_note("round %u", (unsigned)round);
        VkFence fence = fence_create(ctx);
        bind_after(&resource, memories[round % 2], gate.handle, 2 * round + 1, fence);
        CHECK_HELD(ctx, fence);
        CHECK_VALUE(gate.metal, 2 * round);
        vkmtl_shared_event_set_signaled_value(gate.metal, 2 * round + 1);
        AWAIT_VALUE(gate.metal, 2 * round + 2);
        fence_wait(ctx, fence);
        if (round == 0 && row->kind != SPARSE_BUFFER)
            image_set_layout(ctx, &resource.image, VK_IMAGE_LAYOUT_GENERAL);
        if (round < 2)
            resource_write(&resource, contents[round]);
        CHECK_MEMORY(resource_show_to_metal(&resource), contents[round % 2].data, BYTES);
    }
}
