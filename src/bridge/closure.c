#include "closure.h"

enum {
    BLOCK_HAS_COPY_DISPOSE = 1 << 25
};

struct closure_descriptor {
    unsigned long reserved, size;
    void (*copy)(struct closure *to, const struct closure *from);
    void (*dispose)(struct closure *closure);
};

/* The methods that take a block return nothing, so its death is the only sign of a refusal. */
static _Thread_local const struct closure *died_unrun;

/* The runtime has copied the bytes, and nothing is captured that needs more. */
static void copy(struct closure *to, const struct closure *from)
{
    (void)to;
    (void)from;
}

static void dispose(struct closure *closure)
{
    const bool has_run = atomic_load(&closure->has_run);
    if (closure->dispose)
        closure->dispose(closure->context);
    died_unrun = has_run ? NULL : closure;
}

struct closure *closure_new(struct closure closure)
{
    static const struct closure_descriptor descriptor = {0, sizeof(struct closure), copy, dispose};
    closure.isa = (void *)_NSConcreteStackBlock;
    closure.flags = BLOCK_HAS_COPY_DISPOSE;
    closure.descriptor = &descriptor;
    struct closure *moved = _Block_copy(&closure);
    if (!moved && closure.dispose)
        closure.dispose(closure.context);
    return moved;
}

void closure_did_run(struct closure *closure)
{
    atomic_store(&closure->has_run, true);
}

bool closure_hand_over(struct closure *closure)
{
    died_unrun = NULL;
    _Block_release(closure);
    return !died_unrun;
}
