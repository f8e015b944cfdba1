/* A strand is work that runs on one pooled thread at a time: a command queue's, or a listener's.
 *
 * The pool has a thread for each started strand, up to MAX_WORKERS, so a handler that blocks holds
 * up no other strand. A strand that waits for an event occupies no thread. */
#ifndef HOSTMETAL_DISPATCH_STRAND_H
#define HOSTMETAL_DISPATCH_STRAND_H

#include "runtime/refusal.h"
#include "system/latch.h"
#include "system/list.h"

enum {
    MAX_WORKERS = 16
};

struct strand {
    /* Runs at least once after each strand_schedule(). It may destroy the strand. */
    void (*run)(struct strand *strand);
    /* The rest is the pool's, and starts zeroed. */
    struct list link;
    struct worker *worker;
    bool run_again;
    atomic_uint started_in; /* The pool's generation, which a fork changes. */
};

void strands_init(void);
/* Call before scheduling; cheap when repeated. False, with a message, when there is no thread. */
bool strand_start(struct call call, struct strand *strand);
void strand_schedule(struct strand *strand, struct wakeups *wakeups);
/* Waits for a run on another thread to return, and joins the thread that is no longer needed. */
void strand_finish(struct strand *strand);
/* Whether the calling thread is running this strand. */
bool strand_is_current(const struct strand *strand);

#endif
