#include "sweep.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "probes/libc_faults.h"
#include "probes/process.h"

static const char *const fault_names[FAULT_COUNT] = {"callback", "driver call", "malloc",
                                                     "mapping",  "descriptor",  "thread"};

static enum fault fault;
static int calls_until_failure; /* Carried from step to step; 0 once the fault has struck. */
static bool armed;
static _Thread_local int callbacks_until_failure;
static atomic_long live_blocks, layer_allocations;

/* It lies just before its block. */
struct header {
    void *start;
    size_t size;
    bool is_the_layers;
};

static void *allocate_block(size_t size, size_t alignment, bool is_the_layers)
{
    const size_t offset = alignment > 32 ? alignment : 32;
    void *start;
    if (posix_memalign(&start, offset, offset + size) != 0)
        return NULL;
    struct header *block = (struct header *)((char *)start + offset);
    block[-1] = (struct header){start, size, is_the_layers};
    live_blocks += is_the_layers;
    return block;
}

static VKAPI_ATTR void VKAPI_CALL free_block(void *user, void *block)
{
    (void)user;
    if (!block)
        return;
    const struct header *header = (struct header *)block - 1;
    live_blocks -= header->is_the_layers;
    free(header->start);
}

/* The driver's own blocks never fail and are not counted: its failures come from the test driver,
 * and the validation layer finds any of its objects that the layer leaks. */
static VKAPI_ATTR void *VKAPI_CALL allocate(void *user, size_t size, size_t alignment,
                                            VkSystemAllocationScope scope)
{
    (void)user;
    (void)scope;
    if (!is_layer_code(__builtin_return_address(0)))
        return allocate_block(size, alignment, false);
    layer_allocations++;
    if (callbacks_until_failure > 0 && --callbacks_until_failure == 0)
        return NULL;
    return allocate_block(size, alignment, true);
}

static VKAPI_ATTR void *VKAPI_CALL reallocate(void *user, void *old, size_t size, size_t alignment,
                                              VkSystemAllocationScope scope)
{
    (void)scope;
    void *block = size ? allocate_block(size, alignment, false) : NULL;
    if (old && block) {
        const size_t old_size = ((struct header *)old)[-1].size;
        memcpy(block, old, old_size < size ? old_size : size);
    }
    if (block || !size)
        free_block(user, old);
    return block;
}

static const VkAllocationCallbacks callbacks = {
    .pfnAllocation = allocate, .pfnReallocation = reallocate, .pfnFree = free_block};

static int exchange_countdown(int count)
{
    if (fault == FAULT_DRIVER)
        return atomic_exchange(&test_driver.calls_until_failure, count);
    int *countdown = fault == FAULT_CALLBACK
                         ? &callbacks_until_failure
                         : &libc_faults.calls_until_failure[LIBC_HEAP + (fault - FAULT_HEAP)];
    const int earlier = *countdown;
    *countdown = count;
    return earlier;
}

void step_begin(void)
{
    armed = calls_until_failure > 0;
    exchange_countdown(calls_until_failure);
}

bool step_must_repeat(const char *file, int line, const char *call, VkResult result)
{
    calls_until_failure = exchange_countdown(0);
    const bool struck = armed && calls_until_failure == 0;
    armed = false;
    if (struck)
        messages_discard();
    if (struck &&
        (result == VK_ERROR_OUT_OF_HOST_MEMORY || result == VK_ERROR_OUT_OF_DEVICE_MEMORY))
        return true;
    check_result(file, line, call, result, VK_SUCCESS);
    return false;
}

VkResult export_result(const vkmtl_object *object)
{
    if (object)
        return VK_SUCCESS;
    CHECK(messages_find(""));
    return VK_ERROR_OUT_OF_HOST_MEMORY;
}

/* Metal's threads may let go of an object a moment after the device has. */
static void check_metal_returns_to(size_t allocated)
{
    for (uint64_t start = now_ns();
         vkmtl_device_current_allocated_size(metal_device()) != allocated; settle()) {
        if (now_ns() - start > PATIENCE_NS)
            CHECK_EQ(vkmtl_device_current_allocated_size(metal_device()), allocated);
    }
}

static void play(const struct context_options *options, sweep_program program)
{
    struct context *ctx = context_create(options);
    program(ctx);
    context_destroy(ctx);
    EXPECT_NO_MESSAGES();
}

void sweep(const struct context_options *options, sweep_program program)
{
    struct context_options each = *options;
    each.layers_beneath[0] = TEST_DRIVER_LAYER_NAME;
    each.allocator = &callbacks;
    pose_as(0);
    test_driver.counted_thread = pthread_self();
    each.share_instance = context_create(&each);
    libc_faults_install();

    const size_t allocated = vkmtl_device_current_allocated_size(metal_device());
    const long at_start = layer_allocations;
    play(&each, program);
    CHECK(layer_allocations > at_start);
    const long blocks = live_blocks;
    const size_t descriptors = process_descriptors();
    for (fault = 0; fault < FAULT_COUNT; fault++) {
        int position = 0;
        do {
            calls_until_failure = ++position;
            case_note("failing %s %d", fault_names[fault], position);
            play(&each, program);
            CHECK_EQ(live_blocks, blocks);
            CHECK_EQ(process_descriptors(), descriptors);
            check_metal_returns_to(allocated);
        } while (calls_until_failure == 0);
        fprintf(stderr, "%s: failed each of %d\n", fault_names[fault], position - 1);
    }
}

VkCommandBuffer step_new_commands(struct context *ctx, VkCommandBufferLevel level)
{
    const VkCommandBufferAllocateInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL,
                                              ctx->command_pool, level, 2};
    VkCommandBuffer pair[2];
    STEP(vkAllocateCommandBuffers(ctx->device, &info, pair));
    return pair[1];
}

VkResult begin_commands(VkCommandBuffer commands)
{
    static const VkCommandBufferInheritanceInfo nothing = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO};
    static const VkCommandBufferBeginInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, NULL,
                                                  0, &nothing};
    CHECK_VK(vkResetCommandBuffer(commands, 0));
    return vkBeginCommandBuffer(commands, &info);
}

void step_run(struct context *ctx, VkCommandBuffer commands)
{
    const VkSubmitInfo batch = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                .commandBufferCount = 1,
                                .pCommandBuffers = &commands};
    VkFence fence = fence_create(ctx);
    STEP(vkQueueSubmit(ctx->queue, 1, &batch, fence));
    STEP(vkWaitForFences(ctx->device, 1, &fence, VK_TRUE, PATIENCE_NS));
}
