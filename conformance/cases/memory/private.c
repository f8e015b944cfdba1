/* Buffers and heaps in private storage, which only Metal's own commands can reach. */
#include <string.h>

#include "harness/harness.h"
#include "harness/kernel.h"

#include "address_comp.h"

enum {
    SIZE = 65536,
    OFFSET = 16384, /* Of the second buffer on the memory. */
    PART = 4096,
};

struct payload_row {
    const char *name;
    VkExternalMemoryHandleTypeFlagBits type; /* 0 for VK_EXT_metal_objects' import. */
};

static const struct payload_row payloads[] = {
    {"buffer_object", 0},
    {"buffer_handle", HANDLE_TYPE(BUFFER)},
    {"heap_handle", HANDLE_TYPE(HEAP)},
};

struct payload {
    vkmtl_object *handle;
    vkmtl_buffer *metal; /* Across all of it. */
    VkDeviceMemory memory;
};

static struct payload import_private(struct context *ctx, const struct payload_row *row,
                                     const void *next)
{
    struct payload payload;
    if (row->type == HANDLE_TYPE(HEAP)) {
        const vkmtl_heap_descriptor descriptor = {.size = SIZE,
                                                  .type = VKMTL_HEAP_TYPE_PLACEMENT,
                                                  .storage_mode = VKMTL_STORAGE_MODE_PRIVATE};
        vkmtl_heap *heap = payload.handle =
            KEEP(vkmtl_device_new_heap(metal_device(), &descriptor));
        payload.metal =
            KEEP(vkmtl_heap_new_buffer_at_offset(heap, SIZE, vkmtl_heap_resource_options(heap), 0));
    } else {
        payload.handle = payload.metal = KEEP(
            vkmtl_device_new_buffer(metal_device(), SIZE, VKMTL_RESOURCE_STORAGE_MODE_PRIVATE));
    }
    payload.memory =
        row->type ? memory_allocate(ctx, SIZE, handle_memory_types(ctx, row->type, payload.handle),
                                    IMPORT_HANDLE(row->type, payload.handle, next))
                  : memory_allocate(ctx, SIZE, UINT32_MAX, IMPORT_BUFFER(payload.metal, next));
    return payload;
}

static void metal_copy(vkmtl_buffer *from, vkmtl_buffer *to)
{
    const struct blit blit = blit_begin();
    vkmtl_blit_encoder_copy_buffer_to_buffer(blit.encoder, from, 0, to, 0, SIZE);
    blit_run(blit);
}

static struct bytes metal_fill(const struct payload *payload)
{
    const struct bytes contents = fresh_bytes(SIZE);
    vkmtl_buffer *staging = metal_buffer(SIZE);
    memcpy(vkmtl_buffer_contents(staging), contents.data, SIZE);
    metal_copy(staging, payload->metal);
    return contents;
}

static struct bytes metal_contents(const struct payload *payload)
{
    vkmtl_buffer *staging = metal_buffer(SIZE);
    metal_copy(payload->metal, staging);
    return bytes_copy(vkmtl_buffer_contents(staging), SIZE);
}

CASE_TABLE(SPEC, the_queue_and_metal_see_each_others_writes_in_private_storage, payloads)
{
    struct context *ctx = CONTEXT(0);
    const struct payload payload = import_private(ctx, row, NULL);
    VkBuffer whole = buffer_place(ctx, payload.memory, 0, SIZE, row->type);
    VkBuffer part = buffer_place(ctx, payload.memory, OFFSET, PART, row->type);
    for (int round = 0; round < 3; round++) {
        const struct bytes expected = metal_fill(&payload), written = fresh_bytes(PART);
        if (round != 1)
            CHECK_BYTES(buffer_read(ctx, whole, 0, SIZE), expected);
        buffer_write(ctx, part, 0, written);
        memcpy(expected.data + OFFSET, written.data, PART);
        CHECK_BYTES(metal_contents(&payload), expected);
    }
}

CASE_TABLE(SPEC, a_batch_sees_what_metal_wrote_in_private_storage_before_its_wait, payloads)
{
    struct context *ctx = CONTEXT(0);
    const struct payload payload = import_private(ctx, row, NULL);
    VkBuffer buffer = buffer_place(ctx, payload.memory, 0, SIZE, row->type);
    VkSemaphore turn = timeline_create(ctx, 0, DECLARE(SHARED_EVENT, NULL));
    VkCommandBuffer commands = commands_begin(ctx);
    vkCmdCopyBuffer(commands, buffer, buffer, 1, &(VkBufferCopy){0, OFFSET, PART});
    CHECK_VK(vkEndCommandBuffer(commands));
    SUBMIT(ctx, .commands = commands, .wait = turn, .wait_value = 1, .signal = turn,
           .signal_value = 2);
    const struct bytes expected = metal_fill(&payload);
    vkmtl_shared_event_set_signaled_value(export_semaphore(ctx, turn), 1);
    CHECK(vkmtl_shared_event_wait_until_signaled_value(export_semaphore(ctx, turn), 2,
                                                       PATIENCE_NS / 1000000));
    memcpy(expected.data + OFFSET, expected.data, PART);
    CHECK_BYTES(metal_contents(&payload), expected);
}

CASE_TABLE(VKMETAL, a_batch_that_leaves_private_storage_alone_spares_metals_writes, payloads)
{
    struct context *ctx = CONTEXT(0);
    const struct payload payload = import_private(ctx, row, NULL);
    buffer_write(ctx, buffer_place(ctx, payload.memory, 0, SIZE, row->type), 0, fresh_bytes(SIZE));
    const struct pause pause = pause_submit(ctx, commands_begin(ctx));
    const struct bytes meanwhile = metal_fill(&payload);
    pause_finish(ctx, pause);
    CHECK_BYTES(metal_contents(&payload), meanwhile);
}

CASE_TABLE(SPEC, a_shader_reads_and_writes_private_storage_by_its_address, payloads)
{
    struct context *ctx = CONTEXT(0);
    REQUIRE(ctx->features12.bufferDeviceAddress, "bufferDeviceAddress");
    const VkMemoryAllocateFlagsInfo flags = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                             .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
    const struct payload payload = import_private(ctx, row, &flags);
    const VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                     .pNext = row->type ? EXTERNAL_BUFFER(row->type, NULL) : NULL,
                                     .size = PART,
                                     .usage = VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT};
    VkBufferDeviceAddressInfo query = {.sType = VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO};
    CHECK_VK(vkCreateBuffer(ctx->device, &info, NULL, &query.buffer));
    OWN(ctx, query.buffer);
    CHECK_VK(vkBindBufferMemory(ctx->device, query.buffer, payload.memory, OFFSET));
    const struct kernel invert = {address_comp, sizeof(address_comp),
                                  .address = vkGetBufferDeviceAddress(ctx->device, &query)};
    VkCommandBuffer commands = commands_begin(ctx);
    kernel_record(ctx, commands, &invert, PART / 4 / 64);
    CHECK_VK(vkEndCommandBuffer(commands));
    for (int round = 0; round < 2; round++) {
        const struct bytes expected = metal_fill(&payload);
        submit_and_wait(ctx, commands);
        for (size_t i = OFFSET; i < OFFSET + PART; i++)
            expected.data[i] ^= 0xff;
        CHECK_BYTES(metal_contents(&payload), expected);
    }
}

CASE(SPEC, private_storage_exports_as_the_object_that_was_imported)
{
    struct context *ctx = CONTEXT(0);
    const struct payload buffer = import_private(ctx, &payloads[0], DECLARE(BUFFER, NULL));
    CHECK(export_buffer(ctx, buffer.memory) == buffer.metal);
    const VkExternalMemoryHandleTypeFlagBits type = HANDLE_TYPE(HEAP);
    const struct payload heap = import_private(ctx, &payloads[2], EXPORT_HANDLES(type, NULL));
    CHECK(export_handle(ctx, heap.memory, type) == heap.handle);
    DESTROY(ctx, buffer.memory);
    CHECK_EQ(vkmtl_retain_count(buffer.metal), 1);
}

CASE(VKMETAL, a_texture_on_a_private_heap_has_the_texels_of_the_image_there)
{
    struct context *ctx = CONTEXT(0);
    const struct payload payload = import_private(ctx, &payloads[2], NULL);
    const struct image_options options = {
        .width = 37, .next = EXTERNAL_IMAGE(HANDLE_TYPE(HEAP), NULL), .binding = BIND_NOTHING};
    struct image image = image_create(ctx, &options);
    CHECK_VK(vkBindImageMemory(ctx->device, image.handle, payload.memory, OFFSET));
    vkmtl_texture_descriptor descriptor = texture_descriptor(&options, 0);
    descriptor.storage_mode = VKMTL_STORAGE_MODE_PRIVATE;
    check_texture_shared(
        ctx, &image, KEEP(vkmtl_heap_new_texture_at_offset(payload.handle, &descriptor, OFFSET)));
}

CASE(VKMETAL, mapping_private_storage_draws_one_warning)
{
    struct context *ctx = CONTEXT(0);
    const struct payload payload = import_private(ctx, &payloads[0], NULL);
    for (int i = 0; i < 2; i++) {
        memory_map(ctx, payload.memory);
        vkUnmapMemory(ctx->device, payload.memory);
    }
    EXPECT_MESSAGE_TEXT("vkmetal-unshareable", "private");
    EXPECT_MESSAGES("vkmetal-unshareable");
}
