/* Blocks made from C: a function and its context, in the layout of the blocks ABI. */
#ifndef BRIDGE_CLOSURE_H
#define BRIDGE_CLOSURE_H

#include "message.h"

struct closure {
    void *isa;
    int flags, reserved;
    IMP invoke;
    const struct closure_descriptor *descriptor;

    union {
        vkmtl_buffer_deallocator deallocator;
        vkmtl_command_buffer_handler handler;
        vkmtl_shared_event_callback callback;
    };
    void *context;
    vkmtl_dispose_callback dispose;
    atomic_bool has_run;
};

/* Moves a closure, of which only `invoke` and the members after `descriptor` are set, to the heap.
 * On failure it is disposed of and the result is NULL. */
struct closure *closure_new(struct closure closure);
/* The last thing that `invoke` does. */
void closure_did_run(struct closure *closure);
/* Drops our reference once the closure has been offered to Metal. False if Metal neither kept it
 * nor ran it. */
bool closure_hand_over(struct closure *closure);

#endif
