/* A VkEvent is set when its MTLSharedEvent is odd, and each change adds one. */
#include "support.h"

#define CHECK_STATUS(ctx, event, status)                                                           \
    CHECK_RESULT(vkGetEventStatus((ctx)->device, (event).handle), status)

static const VkPipelineStageFlags queue_stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
static const VkPipelineStageFlags host_stage = VK_PIPELINE_STAGE_HOST_BIT;

struct form {
    const char *name;
    bool second_api;
    enum origin origin;
};

static const struct form forms[] = {
    {"exported", false, EXPORTED},
    {"imported", false, IMPORTED},
    {"synchronization2", true, EXPORTED},
};

static struct context *context_for(const struct form *form)
{
    struct context *ctx = CONTEXT();
    REQUIRE(!form->second_api || ctx->features13.synchronization2, "synchronization2");
    return ctx;
}

static VkDependencyInfo dependency(VkMemoryBarrier2 *barrier, VkPipelineStageFlags source)
{
    *barrier = (VkMemoryBarrier2){
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
        .srcStageMask = source,
        .srcAccessMask =
            source == host_stage ? VK_ACCESS_HOST_WRITE_BIT : VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstStageMask = queue_stage,
        .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT,
    };
    return (VkDependencyInfo){
        .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
        .memoryBarrierCount = 1,
        .pMemoryBarriers = barrier,
    };
}

static void record_set(VkCommandBuffer commands, const struct form *form, VkEvent event)
{
    VkMemoryBarrier2 barrier;
    const VkDependencyInfo info = dependency(&barrier, queue_stage);
    commands_barrier(commands);
    if (form->second_api)
        vkCmdSetEvent2(commands, event, &info);
    else
        vkCmdSetEvent(commands, event, queue_stage);
}

static void record_reset(VkCommandBuffer commands, const struct form *form, VkEvent event)
{
    commands_barrier(commands);
    if (form->second_api)
        vkCmdResetEvent2(commands, event, queue_stage);
    else
        vkCmdResetEvent(commands, event, queue_stage);
}

/* Waits for one event or two. */
static void record_wait(VkCommandBuffer commands, const struct form *form,
                        VkPipelineStageFlags source, uint32_t count, const VkEvent *events)
{
    VkMemoryBarrier2 barrier;
    const VkDependencyInfo info = dependency(&barrier, source);
    const VkMemoryBarrier plain = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL,
                                   (VkAccessFlags)barrier.srcAccessMask,
                                   (VkAccessFlags)barrier.dstAccessMask};
    if (form->second_api)
        vkCmdWaitEvents2(commands, count, events, (const VkDependencyInfo[]){info, info});
    else
        vkCmdWaitEvents(commands, count, events, source, queue_stage, 1, &plain, 0, NULL, 0, NULL);
}

CASE_TABLE(VKMETAL, each_host_change_of_an_event_adds_one, origins)
{
    struct context *ctx = CONTEXT();
    struct shared_event event = shared_event(ctx, row->origin);
    CHECK_STATUS(ctx, event, VK_EVENT_RESET);
    for (uint64_t value = 0; value < 6; value += 2) {
        for (int repeat = 0; repeat < 2; repeat++) {
            CHECK_VK(vkSetEvent(ctx->device, event.handle));
            CHECK_VALUE(event.metal, value + 1);
            CHECK_STATUS(ctx, event, VK_EVENT_SET);
        }
        for (int repeat = 0; repeat < 2; repeat++) {
            CHECK_VK(vkResetEvent(ctx->device, event.handle));
            CHECK_VALUE(event.metal, value + 2);
            CHECK_STATUS(ctx, event, VK_EVENT_RESET);
        }
    }
}

CASE_TABLE(VKMETAL, an_event_is_set_whenever_metal_makes_the_value_odd, origins)
{
    struct context *ctx = CONTEXT();
    struct shared_event event = shared_event(ctx, row->origin);
    const uint64_t values[] = {1, 2, 7, 9, UINT64_C(1) << 32, (UINT64_C(1) << 63) + 1};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        vkmtl_shared_event_set_signaled_value(event.metal, values[i]);
        CHECK_STATUS(ctx, event, values[i] % 2 ? VK_EVENT_SET : VK_EVENT_RESET);
    }
    CHECK_VK(vkResetEvent(ctx->device, event.handle));
    CHECK_VALUE(event.metal, (UINT64_C(1) << 63) + 2);
}

CASE(VKMETAL, an_event_imported_at_an_odd_value_starts_set)
{
    struct context *ctx = CONTEXT();
    VkImportMetalSharedEventInfoEXT import = event_import(metal_event(41));
    struct shared_event event = {event_create(ctx, &import), import.mtlSharedEvent};
    CHECK_VALUE(event.metal, 41);
    CHECK_STATUS(ctx, event, VK_EVENT_SET);
}

CASE_TABLE(VKMETAL, each_device_change_of_an_event_adds_one, forms)
{
    struct context *ctx = context_for(row);
    struct shared_event event = shared_event(ctx, row->origin);
    VkCommandBuffer set = commands_begin(ctx), reset = commands_begin(ctx);
    record_set(set, row, event.handle);
    record_reset(reset, row, event.handle);
    ended(set);
    ended(reset);
    CHECK_VALUE(event.metal, 0);
    for (uint64_t value = 0; value < 6; value += 2) {
        for (int repeat = 0; repeat < 2; repeat++) {
            submit_and_wait(ctx, set);
            CHECK_VALUE(event.metal, value + 1);
            CHECK_STATUS(ctx, event, VK_EVENT_SET);
        }
        for (int repeat = 0; repeat < 2; repeat++) {
            submit_and_wait(ctx, reset);
            CHECK_VALUE(event.metal, value + 2);
            CHECK_STATUS(ctx, event, VK_EVENT_RESET);
        }
    }
}

CASE_TABLE(VKMETAL, changes_count_within_a_command_buffer_and_its_secondaries, forms)
{
    struct context *ctx = context_for(row);
    struct shared_event event = shared_event(ctx, row->origin);
    VkCommandBuffer secondary = commands_begin_secondary(ctx, 0, NULL);
    record_reset(secondary, row, event.handle);
    record_set(secondary, row, event.handle);
    ended(secondary);
    VkCommandBuffer commands = commands_begin(ctx);
    record_set(commands, row, event.handle);
    vkCmdExecuteCommands(commands, 1, &secondary);
    record_reset(commands, row, event.handle);
    commands_run(ctx, commands);
    CHECK_VALUE(event.metal, 4);
}

CASE_TABLE(VKMETAL, metal_waits_for_a_device_set_and_sees_the_bytes_before_it, forms)
{
    struct context *ctx = context_for(row);
    struct shared_words words = shared_words(ctx, 3);
    struct shared_event event = shared_event(ctx, row->origin);
    vkmtl_shared_event *done = metal_event(0);
    METAL_COMMIT(private_queue(), .wait = event.metal, .wait_value = 1, .words = &words, .from = 1,
                 .to = 2, .signal = done, .signal_value = 1);
    VkCommandBuffer commands = commands_begin(ctx);
    record_copy(commands, &words, 0, 1);
    record_set(commands, row, event.handle);
    words.at[0] = 0xe7e27001;
    SUBMIT(ctx, .commands = ended(commands));
    AWAIT_VALUE(done, 1);
    CHECK_EQ(words.at[2], 0xe7e27001);
}

CASE_TABLE(VKMETAL, a_device_wait_holds_its_commands_until_metal_sets_the_event, forms)
{
    struct context *ctx = context_for(row);
    struct shared_words words = shared_words(ctx, 3);
    struct shared_event event = shared_event(ctx, row->origin);
    VkCommandBuffer commands = commands_begin(ctx);
    record_wait(commands, row, host_stage, 1, &event.handle);
    record_copy(commands, &words, 1, 2);
    record_reset(commands, row, event.handle);
    ended(commands);
    vkmtl_command_queue *queue = private_queue();
    for (uint32_t value = 1; value < 6; value += 2) {
        VkFence fence = fence_create(ctx);
        SUBMIT(ctx, .commands = commands, .fence = fence, .submit2 = row->second_api);
        CHECK_HELD(ctx, fence);
        words.at[0] = value;
        METAL_COMMIT(queue, .words = &words, .to = 1, .signal = event.metal, .signal_value = value);
        fence_wait(ctx, fence);
        CHECK_EQ(words.at[2], value);
        CHECK_VALUE(event.metal, value + 1);
    }
}

/* Validation 1.4.341 applies this rule on vkCmdSetEvent2 to events that the host has set. */
#define SAME_DEPENDENCY "VUID-vkCmdWaitEvents2-pEvents-10788"

static bool validation_misjudges_host_events(const struct form *form)
{
    struct context *ctx = CONTEXT(.no_vkmetal = true, .metal = METAL_NEITHER);
    VkEvent event = event_create(ctx, NULL);
    CHECK_VK(vkSetEvent(ctx->device, event));
    excuse_begin(SAME_DEPENDENCY);
    VkCommandBuffer commands = commands_begin(ctx);
    record_wait(commands, form, host_stage, 1, &event);
    commands_run(ctx, commands);
    return excuse_end();
}

CASE_TABLE(SPEC, a_device_wait_takes_shared_and_ordinary_events_that_the_host_has_set, forms)
{
    struct context *ctx = context_for(row);
    struct shared_words words = shared_words(ctx, 2);
    const VkEvent events[] = {shared_event(ctx, row->origin).handle, event_create(ctx, NULL)};
    if (row->second_api && validation_misjudges_host_events(row))
        excuse_begin(SAME_DEPENDENCY);
    words.at[0] = 0xe7e27002;
    for (size_t i = 0; i < COUNT_OF(events); i++)
        CHECK_VK(vkSetEvent(ctx->device, events[i]));
    VkCommandBuffer commands = commands_begin(ctx);
    record_wait(commands, row, host_stage, COUNT_OF(events), events);
    record_copy(commands, &words, 0, 1);
    commands_run(ctx, commands);
    excuse_end();
    CHECK_EQ(words.at[1], 0xe7e27002);
}

/* No barrier of its own, so that synchronization validation judges what the event orders. */
static void record_bare_copy(VkCommandBuffer commands, const struct shared_words *words,
                             size_t from)
{
    const VkBufferCopy region = {from * sizeof(uint32_t), (from + 1) * sizeof(uint32_t),
                                 sizeof(uint32_t)};
    vkCmdCopyBuffer(commands, words->handle, words->handle, 1, &region);
}

CASE_TABLE(SPEC, a_shared_event_orders_the_commands_of_one_command_buffer, forms)
{
    struct context *ctx = context_for(row);
    struct shared_words words = shared_words(ctx, 3);
    struct shared_event event = shared_event(ctx, row->origin);
    VkMemoryBarrier2 barrier;
    const VkDependencyInfo info = dependency(&barrier, queue_stage);
    VkCommandBuffer commands = commands_begin(ctx);
    record_bare_copy(commands, &words, 0);
    if (row->second_api)
        vkCmdSetEvent2(commands, event.handle, &info);
    else
        vkCmdSetEvent(commands, event.handle, queue_stage);
    record_wait(commands, row, queue_stage, 1, &event.handle);
    record_bare_copy(commands, &words, 1);
    commands_barrier(commands);
    words.at[0] = 0xe7e27003;
    commands_run(ctx, commands);
    CHECK_EQ(words.at[2], 0xe7e27003);
    CHECK_STATUS(ctx, event, VK_EVENT_SET);
}

CASE_TABLE(SPEC, a_shared_event_orders_two_command_buffers_of_one_batch, forms)
{
    struct context *ctx = context_for(row);
    struct shared_words words = shared_words(ctx, 3);
    struct shared_event event = shared_event(ctx, row->origin);
    const VkCommandBuffer commands[] = {commands_begin(ctx), commands_begin(ctx)};
    record_copy(commands[0], &words, 0, 1);
    record_set(commands[0], row, event.handle);
    record_wait(commands[1], row, queue_stage, 1, &event.handle);
    record_copy(commands[1], &words, 1, 2);
    const VkSubmitInfo batch = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .commandBufferCount = 2,
        .pCommandBuffers = (const VkCommandBuffer[]){ended(commands[0]), ended(commands[1])},
    };
    VkFence fence = fence_create(ctx);
    words.at[0] = 0xe7e27004;
    CHECK_VK(vkQueueSubmit(ctx->queue, 1, &batch, fence));
    fence_wait(ctx, fence);
    CHECK_EQ(words.at[2], 0xe7e27004);
}

CASE(VKMETAL, a_set_reaches_metal_while_a_later_command_buffer_of_its_batch_waits_for_the_answer)
{
    struct context *ctx = CONTEXT();
    struct shared_words words = shared_words(ctx, 4);
    struct shared_event ask = shared_event(ctx, EXPORTED), answer = shared_event(ctx, IMPORTED);
    const VkCommandBuffer commands[] = {commands_begin(ctx), commands_begin(ctx)};
    record_copy(commands[0], &words, 0, 1);
    record_set(commands[0], forms, ask.handle);
    record_wait(commands[1], forms, host_stage, 1, &answer.handle);
    record_copy(commands[1], &words, 2, 3);
    const VkSubmitInfo batch = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .commandBufferCount = 2,
        .pCommandBuffers = (const VkCommandBuffer[]){ended(commands[0]), ended(commands[1])},
    };
    VkFence fence = fence_create(ctx);
    words.at[0] = 0xe7e27005;
    METAL_COMMIT(private_queue(), .wait = ask.metal, .wait_value = 1, .words = &words, .from = 1,
                 .to = 2, .signal = answer.metal, .signal_value = 1);
    CHECK_VK(vkQueueSubmit(ctx->queue, 1, &batch, fence));
    fence_wait(ctx, fence);
    CHECK_EQ(words.at[3], 0xe7e27005);
}

CASE(VKMETAL, recording_again_forgets_what_a_command_buffer_did_to_an_event)
{
    struct context *ctx = CONTEXT();
    struct shared_event set = shared_event(ctx, EXPORTED), awaited = shared_event(ctx, EXPORTED);
    VkCommandBuffer commands = commands_begin(ctx);
    record_wait(commands, forms, host_stage, 1, &awaited.handle);
    record_set(commands, forms, set.handle);
    ended(commands);
    CHECK_VK(vkResetCommandPool(ctx->device, ctx->command_pool, 0));
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    CHECK_VK(vkBeginCommandBuffer(commands, &begin));
    commands_run(ctx, commands);
    CHECK_VALUE(set.metal, 0);
}
