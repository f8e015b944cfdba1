#include "closure.h"

VALUE_GETTER(uint64_t, vkmtl_shared_event_signaled_value, vkmtl_shared_event, event,
             "signaledValue")
OBJECT_GETTER(vkmtl_shared_event_handle, vkmtl_shared_event_new_shared_event_handle,
              vkmtl_shared_event, event, "newSharedEventHandle")

void vkmtl_shared_event_set_signaled_value(vkmtl_shared_event *event, uint64_t value)
{
    POST(event, "setSignaledValue:", value);
}

bool vkmtl_shared_event_wait_until_signaled_value(vkmtl_shared_event *event, uint64_t value,
                                                  uint64_t timeout_ms)
{
    AUTORELEASE_POOL;
    return SEND(objc_bool, event, "waitUntilSignaledValue:timeoutMS:", value, timeout_ms);
}

vkmtl_shared_event_listener *vkmtl_shared_event_listener_new(void)
{
    AUTORELEASE_POOL;
    return SEND(vkmtl_shared_event_listener *, CLASS("MTLSharedEventListener"), "new");
}

static void run_callback(struct closure *closure, vkmtl_shared_event *event, uint64_t value)
{
    if (closure->callback)
        closure->callback(event, value, closure->context);
    closure_did_run(closure);
}

bool vkmtl_shared_event_notify_listener(vkmtl_shared_event *event,
                                        vkmtl_shared_event_listener *listener, uint64_t value,
                                        vkmtl_shared_event_callback callback, void *context,
                                        vkmtl_dispose_callback dispose)
{
    struct closure *closure = closure_new((struct closure){
        .invoke = (IMP)run_callback, .callback = callback, .context = context, .dispose = dispose});
    if (closure)
        POST(event, "notifyListener:atValue:block:", listener, value, closure);
    return closure && closure_hand_over(closure);
}
