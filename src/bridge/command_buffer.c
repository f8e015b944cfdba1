#include "closure.h"

OBJECT_GETTER(vkmtl_command_queue, vkmtl_command_buffer_command_queue, vkmtl_command_buffer,
              commands, "commandQueue")
VALUE_GETTER(vkmtl_command_buffer_state, vkmtl_command_buffer_status, vkmtl_command_buffer,
             commands, "status")
ACTION(vkmtl_command_buffer_enqueue, vkmtl_command_buffer, commands, "enqueue")
ACTION(vkmtl_command_buffer_commit, vkmtl_command_buffer, commands, "commit")
ACTION(vkmtl_command_buffer_wait_until_scheduled, vkmtl_command_buffer, commands,
       "waitUntilScheduled")
ACTION(vkmtl_command_buffer_wait_until_completed, vkmtl_command_buffer, commands,
       "waitUntilCompleted")

vkmtl_blit_encoder *vkmtl_command_buffer_new_blit_encoder(vkmtl_command_buffer *commands)
{
    AUTORELEASE_POOL;
    return vkmtl_retain(SEND(id, commands, "blitCommandEncoder"));
}

void vkmtl_command_buffer_encode_wait_for_event(vkmtl_command_buffer *commands,
                                                vkmtl_shared_event *event, uint64_t value)
{
    POST(commands, "encodeWaitForEvent:value:", event, value);
}

void vkmtl_command_buffer_encode_signal_event(vkmtl_command_buffer *commands,
                                              vkmtl_shared_event *event, uint64_t value)
{
    POST(commands, "encodeSignalEvent:value:", event, value);
}

static void run_handler(struct closure *closure, vkmtl_command_buffer *commands)
{
    closure->handler(commands, closure->context);
    closure_did_run(closure);
}

static struct closure *handler_new(vkmtl_command_buffer_handler handler, void *context)
{
    return handler ? closure_new((struct closure){
                         .invoke = (IMP)run_handler, .handler = handler, .context = context})
                   : NULL;
}

bool vkmtl_command_buffer_add_scheduled_handler(vkmtl_command_buffer *commands,
                                                vkmtl_command_buffer_handler handler, void *context)
{
    struct closure *closure = handler_new(handler, context);
    if (closure)
        POST(commands, "addScheduledHandler:", closure);
    return closure && closure_hand_over(closure);
}

bool vkmtl_command_buffer_add_completed_handler(vkmtl_command_buffer *commands,
                                                vkmtl_command_buffer_handler handler, void *context)
{
    struct closure *closure = handler_new(handler, context);
    if (closure)
        POST(commands, "addCompletedHandler:", closure);
    return closure && closure_hand_over(closure);
}
