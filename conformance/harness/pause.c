/*
 * Vulkan lets the host hold a batch only at its start: it must not set an event that a pending
 * command buffer awaits. So the batch ends by writing to a page of a mapped buffer that is
 * protected, and the driver's thread sleeps in the handler of that fault.
 */
#include "harness/pause.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <unistd.h>

#include "harness/commands.h"
#include "harness/memory.h"
#include "harness/sharing.h"

enum {
    READ_END,
    WRITE_END
};

static _Atomic uintptr_t trap_start, trap_end;
static uint8_t *trap;
static int reached[2], resumed[2];
static struct sigaction usual_action;

static void sleep_in_trap(int number, siginfo_t *fault, void *context)
{
    (void)context;
    const int saved = errno;
    const uintptr_t address = (uintptr_t)fault->si_addr;
    char token = 0;
    if (address < trap_start || address >= trap_end || write(reached[WRITE_END], &token, 1) != 1)
        sigaction(number, &usual_action, NULL); /* The fault comes again, and takes its course. */
    else
        while (read(resumed[READ_END], &token, 1) < 0 && errno == EINTR)
            continue;
    errno = saved;
}

/* Records a write to a page that it then protects. */
static void set_trap(struct context *ctx, VkCommandBuffer commands)
{
    const struct buffer buffer = buffer_create(ctx, 2 * page_size(), NULL);
    const size_t offset = round_up((uintptr_t)buffer.data, page_size()) - (uintptr_t)buffer.data;
    vkCmdFillBuffer(commands, buffer.handle, offset, sizeof(uint32_t), 1);
    /* Never closed: ThreadSanitizer cannot see that the driver's thread has left the handler. */
    static bool has_pipes;
    CHECK(has_pipes || (pipe(reached) == 0 && pipe(resumed) == 0));
    has_pipes = true;
    trap = buffer.data + offset;
    trap_start = (uintptr_t)trap;
    trap_end = trap_start + page_size();
    const struct sigaction action = {.sa_sigaction = sleep_in_trap, .sa_flags = SA_SIGINFO};
    CHECK(sigaction(SIGSEGV, &action, &usual_action) == 0);
    CHECK(mprotect(trap, page_size(), PROT_NONE) == 0);
}

static void await_trap(struct context *ctx, VkFence fence)
{
    enum {
        NAP_MS = 10
    };
    struct pollfd news = {.fd = reached[READ_END], .events = POLLIN};
    for (uint64_t naps = 0; poll(&news, 1, NAP_MS) != 1; naps++) {
        REQUIRE(vkGetFenceStatus(ctx->device, fence) != VK_SUCCESS,
                "a driver that runs commands on the CPU, to pause a batch");
        if (naps * NAP_MS * 1000000 > PATIENCE_NS)
            FAIL("the batch does not reach its pause");
    }
    CHECK(read(reached[READ_END], &(char){0}, 1) == 1);
}

struct pause pause_submit(struct context *ctx, VkCommandBuffer commands)
{
    const struct pause pause = {fence_create(ctx)};
    commands_barrier(commands);
    set_trap(ctx, commands);
    CHECK_VK(vkEndCommandBuffer(commands));
    SUBMIT(ctx, .commands = commands, .fence = pause.fence);
    await_trap(ctx, pause.fence);
    /* ThreadSanitizer cannot see the order inside the driver. It does see the lock that a label
     * shares with the thread that sent the batch. */
    const VkDebugUtilsLabelEXT label = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                        .pLabelName = "paused"};
    INSTANCE_FUNCTION(ctx, vkQueueInsertDebugUtilsLabelEXT)(ctx->queue, &label);
    return pause;
}

void pause_finish(struct context *ctx, struct pause pause)
{
    CHECK_RESULT(vkGetFenceStatus(ctx->device, pause.fence), VK_NOT_READY);
    CHECK(mprotect(trap, page_size(), PROT_READ | PROT_WRITE) == 0);
    CHECK(write(resumed[WRITE_END], "", 1) == 1);
    fence_wait(ctx, pause.fence);
    sigaction(SIGSEGV, &usual_action, NULL);
}
