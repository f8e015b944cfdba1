/* Moves items through queues and runs them. An item waits in its queue until that admits it, then
 * in the queue's target, and so on down to the main queue or a global one. */
#ifndef HOSTMETAL_DISPATCH_SCHEDULER_H
#define HOSTMETAL_DISPATCH_SCHEDULER_H

#include <pthread.h>

#include "runtime/block.h"
#include "runtime/object.h"

/* The type of dispatch_queue_t. All but the first three members are under `scheduler_lock`. */
struct dispatch_queue_s {
    struct object object;
    const char *label;
    bool is_concurrent;
    bool admitted_is_exclusive;
    dispatch_queue_t target; /* Owned. NULL for the main queue and the global ones. */
    struct list waiting, specifics;
    size_t admitted_count, suspend_count;
};

/* A function and its context, or else a block. */
struct work {
    dispatch_function_t function;
    void *context;
    const struct block *block;
};

struct item {
    struct list link;
    struct work work;
    dispatch_queue_t queue;
    bool is_barrier;
    /* Owned. Where the queue's later items are to go, for the barrier that changes its target. */
    dispatch_queue_t new_target;
    struct work then; /* Runs after the block has been released. May be empty. */
    uint64_t due;     /* For dispatch_after(). */
    /* Set for an item whose submitter waits: signalled when it is that thread's turn, or done. */
    pthread_cond_t *submitter;
    bool has_turn, is_done;
};

extern pthread_mutex_t scheduler_lock;
extern struct dispatch_queue_s main_queue;

void scheduler_init(void);
void work_run(struct work work);

/* Owns its queue and a copy of its block. NULL with a message. */
struct item *item_new(struct call call, dispatch_queue_t queue, struct work work);
/* Consumes the item, which may be NULL. */
void item_submit(struct item *item);
/* Runs the work in its turn, and returns after it. Refuses what would wait for this very thread. */
void run_in_turn(struct call call, dispatch_queue_t queue, struct work work, bool is_barrier);
/* Runs work as part of an item of `queue` that another thread is running. */
void run_on_behalf_of(dispatch_queue_t queue, struct work work);
/* With the lock held, after a change that may let the queue admit more. */
void queue_advance(dispatch_queue_t queue);

/* The queue of the innermost item that this thread runs; else the main queue on the main thread,
 * and NULL on others. */
dispatch_queue_t current_queue(void);
/* Whether this thread runs an item of the queue, or of one that targets it. */
bool is_on_queue(dispatch_queue_t queue);

/* On the main thread, runs one item of the main queue. False at the deadline, or once `*stop` is
 * set, which is done under the lock and followed by main_queue_interrupt(). */
bool main_queue_run_one(uint64_t deadline, const bool *stop);
void main_queue_interrupt(void);

#endif
