#include "queue/turn.h"

#include <stdlib.h>

/* Metal's thread frees it, so it is not the program's to allocate. */
struct turn_signal {
    vkmtl_shared_event *event;
    uint64_t value;
};

static void signal_free(struct turn_signal *signal)
{
    if (signal)
        vkmtl_release(signal->event);
    free(signal);
}

/* A command buffer that fails signals nothing, but all before it have ended even so. */
static void on_completed(vkmtl_command_buffer *commands, void *context)
{
    struct turn_signal *signal = context;
    if (vkmtl_command_buffer_status(commands) == VKMTL_COMMAND_BUFFER_STATUS_ERROR &&
        vkmtl_shared_event_signaled_value(signal->event) < signal->value)
        vkmtl_shared_event_set_signaled_value(signal->event, signal->value);
    signal_free(signal);
}

bool turn_init(struct turn *turn, vkmtl_command_queue *queue, vkmtl_shared_event *event,
               uint64_t value)
{
    turn->start = vkmtl_command_queue_new_command_buffer(queue);
    turn->end = vkmtl_command_queue_new_command_buffer(queue);
    turn->signal = malloc(sizeof(*turn->signal));
    if (turn->signal)
        *turn->signal = (struct turn_signal){vkmtl_retain(event), value};
    if (!turn->start || !turn->end || !turn->signal)
        return false;
    vkmtl_command_buffer_encode_signal_event(turn->start, event, value);
    return vkmtl_command_buffer_status(turn->start) != VKMTL_COMMAND_BUFFER_STATUS_ERROR &&
           vkmtl_command_buffer_add_completed_handler(turn->start, on_completed, turn->signal);
}

void turn_take(const struct turn *turn)
{
    vkmtl_command_buffer_commit(turn->start);
    vkmtl_command_buffer_enqueue(turn->end);
    vkmtl_release(turn->start);
}

void turn_drop(const struct turn *turn)
{
    vkmtl_release(turn->start);
    vkmtl_release(turn->end);
    signal_free(turn->signal);
}
