#include "support.h"

const struct route_row submit_routes[4] = {
    {"submit_exported", BY_SUBMIT, EXPORTED},
    {"submit_imported", BY_SUBMIT, IMPORTED},
    {"submit2_exported", BY_SUBMIT2, EXPORTED},
    {"submit2_imported", BY_SUBMIT2, IMPORTED},
};

const struct route_row all_routes[5] = {
    {"submit_exported", BY_SUBMIT, EXPORTED},   {"submit_imported", BY_SUBMIT, IMPORTED},
    {"submit2_exported", BY_SUBMIT2, EXPORTED}, {"submit2_imported", BY_SUBMIT2, IMPORTED},
    {"sparse_bind", BY_SPARSE_BIND, EXPORTED},
};

void record_copy(VkCommandBuffer commands, const struct shared_words *words, size_t from, size_t to)
{
    const VkBufferCopy region = {from * sizeof(uint32_t), to * sizeof(uint32_t), sizeof(uint32_t)};
    commands_barrier(commands);
    vkCmdCopyBuffer(commands, words->handle, words->handle, 1, &region);
    commands_barrier(commands);
}

VkCommandBuffer ended(VkCommandBuffer commands)
{
    CHECK_VK(vkEndCommandBuffer(commands));
    return commands;
}

VkCommandBuffer copy_commands(struct context *ctx, const struct shared_words *words, size_t from,
                              size_t to)
{
    VkCommandBuffer commands = commands_begin(ctx);
    record_copy(commands, words, from, to);
    return ended(commands);
}

void metal_commit(vkmtl_command_queue *queue, const struct metal_step *step)
{
    vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(queue);
    CHECK(commands != NULL);
    if (step->wait)
        vkmtl_command_buffer_encode_wait_for_event(commands, step->wait, step->wait_value);
    if (step->words) {
        const size_t word = sizeof(uint32_t);
        vkmtl_blit_encoder *encoder = vkmtl_command_buffer_new_blit_encoder(commands);
        vkmtl_blit_encoder_copy_buffer_to_buffer(encoder, step->words->metal, step->from * word,
                                                 step->words->metal, step->to * word, word);
        vkmtl_blit_encoder_end_encoding(encoder);
        vkmtl_release(encoder);
    }
    if (step->signal)
        vkmtl_command_buffer_encode_signal_event(commands, step->signal, step->signal_value);
    vkmtl_command_buffer_commit(commands);
    vkmtl_release(commands);
}

void metal_drain(vkmtl_command_queue *queue)
{
    vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(queue);
    CHECK(commands != NULL);
    vkmtl_command_buffer_commit(commands);
    vkmtl_command_buffer_wait_until_completed(commands);
    CHECK_EQ(vkmtl_command_buffer_status(commands), VKMTL_COMMAND_BUFFER_STATUS_COMPLETED);
    vkmtl_release(commands);
}

/* A list of points in the forms that the calls take. */
struct point_list {
    uint32_t count;
    VkSemaphore semaphores[STEP_MAX_POINTS];
    uint64_t values[STEP_MAX_POINTS];
    VkPipelineStageFlags stages[STEP_MAX_POINTS];
    VkSemaphoreSubmitInfo infos[STEP_MAX_POINTS];
};

static struct point_list point_list(const struct point points[STEP_MAX_POINTS])
{
    struct point_list list = {.count = 0};
    for (uint32_t i = 0; i < STEP_MAX_POINTS && points[i].semaphore; i++, list.count++) {
        list.semaphores[i] = points[i].semaphore;
        list.values[i] = points[i].value;
        list.stages[i] = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
        list.infos[i] = (VkSemaphoreSubmitInfo){
            .sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
            .semaphore = points[i].semaphore,
            .value = points[i].value,
            .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
        };
    }
    return list;
}

struct call {
    struct point_list waits[MAX_STEPS], signals[MAX_STEPS];
    VkCommandBufferSubmitInfo commands[MAX_STEPS];
    VkTimelineSemaphoreSubmitInfo values[MAX_STEPS];
    VkSubmitInfo submits[MAX_STEPS];
    VkSubmitInfo2 submits2[MAX_STEPS];
    VkBindSparseInfo binds[MAX_STEPS];
};

static void describe_step(struct call *call, uint32_t i, const struct step *step)
{
    call->waits[i] = point_list(step->waits);
    call->signals[i] = point_list(step->signals);
    const struct point_list *waits = &call->waits[i], *signals = &call->signals[i];
    call->commands[i] = (VkCommandBufferSubmitInfo){
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO,
        .commandBuffer = step->commands,
    };
    call->values[i] = (VkTimelineSemaphoreSubmitInfo){
        .sType = VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
        .waitSemaphoreValueCount = waits->count,
        .pWaitSemaphoreValues = waits->values,
        .signalSemaphoreValueCount = signals->count,
        .pSignalSemaphoreValues = signals->values,
    };
    call->submits[i] = (VkSubmitInfo){
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .pNext = &call->values[i],
        .waitSemaphoreCount = waits->count,
        .pWaitSemaphores = waits->semaphores,
        .pWaitDstStageMask = waits->stages,
        .commandBufferCount = step->commands != NULL,
        .pCommandBuffers = &call->commands[i].commandBuffer,
        .signalSemaphoreCount = signals->count,
        .pSignalSemaphores = signals->semaphores,
    };
    call->submits2[i] = (VkSubmitInfo2){
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
        .waitSemaphoreInfoCount = waits->count,
        .pWaitSemaphoreInfos = waits->infos,
        .commandBufferInfoCount = step->commands != NULL,
        .pCommandBufferInfos = &call->commands[i],
        .signalSemaphoreInfoCount = signals->count,
        .pSignalSemaphoreInfos = signals->infos,
    };
    call->binds[i] = (VkBindSparseInfo){
        .sType = VK_STRUCTURE_TYPE_BIND_SPARSE_INFO,
        .pNext = &call->values[i],
        .waitSemaphoreCount = waits->count,
        .pWaitSemaphores = waits->semaphores,
        .signalSemaphoreCount = signals->count,
        .pSignalSemaphores = signals->semaphores,
    };
}

bool queue_binds_sparse(const struct context *ctx)
{
    VkQueueFamilyProperties families[16];
    uint32_t count = COUNT_OF(families);
    vkGetPhysicalDeviceQueueFamilyProperties(ctx->physical_device, &count, families);
    return ctx->queue_family < count &&
           (families[ctx->queue_family].queueFlags & VK_QUEUE_SPARSE_BINDING_BIT);
}

VkResult try_submit_steps(struct context *ctx, enum route route, const struct step *steps,
                          uint32_t count, VkFence fence)
{
    VkResult result = VK_SUCCESS;
    struct call call;
    CHECK(count <= MAX_STEPS);
    for (uint32_t i = 0; i < count; i++)
        describe_step(&call, i, &steps[i]);
    switch (route) {
    case BY_SUBMIT:
        result = vkQueueSubmit(ctx->queue, count, call.submits, fence);
        break;
    case BY_SUBMIT2:
        REQUIRE(ctx->features13.synchronization2, "synchronization2");
        result = vkQueueSubmit2(ctx->queue, count, call.submits2, fence);
        break;
    case BY_SPARSE_BIND:
        REQUIRE(queue_binds_sparse(ctx), "sparse binding");
        result = vkQueueBindSparse(ctx->queue, count, call.binds, fence);
        break;
    }
    /* An implementation that holds a batch back must have taken a copy of it. */
    for (volatile uint64_t *word = (uint64_t *)&call; word < (uint64_t *)(&call + 1); word++)
        *word = UINT64_C(0xa5a5a5a5a5a5a5a5);
    return result;
}

void submit_steps(struct context *ctx, enum route route, const struct step *steps, uint32_t count,
                  VkFence fence)
{
    CHECK_VK(try_submit_steps(ctx, route, steps, count, fence));
}

uint64_t counter_value(struct context *ctx, VkSemaphore semaphore)
{
    uint64_t value = 0;
    CHECK_VK(vkGetSemaphoreCounterValue(ctx->device, semaphore, &value));
    return value;
}

VkResult wait_points(struct context *ctx, VkSemaphoreWaitFlags flags,
                     const struct point points[STEP_MAX_POINTS], uint64_t timeout_ns)
{
    const struct point_list list = point_list(points);
    const VkSemaphoreWaitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO,
        .flags = flags,
        .semaphoreCount = list.count,
        .pSemaphores = list.semaphores,
        .pValues = list.values,
    };
    return vkWaitSemaphores(ctx->device, &info, timeout_ns);
}
