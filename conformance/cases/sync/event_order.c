/* A command buffer changes its shared events when it ends, so it cannot wait for an answer. */
#include "support.h"

#define STAGE VK_PIPELINE_STAGE_TRANSFER_BIT
#define REPORT "vkmetal-event-order"

enum order {
    SET_THEN_WAIT,
    SET_THEN_WAIT_IN_A_SECONDARY,
    WAIT_THEN_SET,
    IN_TWO_COMMAND_BUFFERS,
};

static const struct {
    const char *name;
    enum order order;
    enum route route;
    bool is_reported;
} orders[] = {
    {"set_then_wait", SET_THEN_WAIT, BY_SUBMIT, true},
    {"set_then_wait_by_submit2", SET_THEN_WAIT, BY_SUBMIT2, true},
    {"set_then_wait_in_a_secondary", SET_THEN_WAIT_IN_A_SECONDARY, BY_SUBMIT, true},
    {"wait_then_set", WAIT_THEN_SET, BY_SUBMIT, false},
    {"in_two_command_buffers", IN_TWO_COMMAND_BUFFERS, BY_SUBMIT, false},
};

static void record_wait(VkCommandBuffer commands, VkEvent event)
{
    vkCmdWaitEvents(commands, 1, &event, VK_PIPELINE_STAGE_HOST_BIT, STAGE, 0, NULL, 0, NULL, 0,
                    NULL);
}

CASE_TABLE(VKMETAL, only_a_wait_after_a_set_in_one_command_buffer_is_reported, orders)
{
    struct context *ctx = CONTEXT();
    const struct shared_event question = shared_event(ctx, EXPORTED);
    const struct shared_event answer = shared_event(ctx, EXPORTED);
    /* Metal has answered already, or the batch would never start. */
    vkmtl_shared_event_set_signaled_value(answer.metal, 1);

    VkCommandBuffer commands = commands_begin(ctx);
    if (row->order == WAIT_THEN_SET)
        record_wait(commands, answer.handle);
    vkCmdSetEvent(commands, question.handle, STAGE);
    if (row->order == IN_TWO_COMMAND_BUFFERS) {
        SUBMIT(ctx, .commands = ended(commands));
        commands = commands_begin(ctx);
    }
    if (row->order == SET_THEN_WAIT_IN_A_SECONDARY) {
        VkCommandBuffer secondary = commands_begin_secondary(ctx, 0, NULL);
        record_wait(secondary, answer.handle);
        ended(secondary);
        vkCmdExecuteCommands(commands, 1, &secondary);
    } else if (row->order != WAIT_THEN_SET) {
        record_wait(commands, answer.handle);
    }
    ended(commands);
    EXPECT_NO_MESSAGES();

    SUBMIT_STEP(ctx, row->route, VK_NULL_HANDLE, .commands = commands);
    if (row->is_reported) {
        EXPECT_MESSAGE_TEXT(REPORT, "VkEvent");
        EXPECT_MESSAGES(REPORT);
    }
    AWAIT_VALUE(question.metal, 1);
}
