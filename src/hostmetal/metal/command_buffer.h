/* MTLCommandBuffer. One thread fills it; after the commit it belongs to its queue's strand. */
#ifndef HOSTMETAL_METAL_COMMAND_BUFFER_H
#define HOSTMETAL_METAL_COMMAND_BUFFER_H

#include "metal/command.h"
#include "runtime/block.h"

/* Reached once its handlers have run. The queue's lock guards `reached` and `waiters`. */
struct stage {
    bool reached;
    struct list waiters, handlers;
};

struct command_buffer {
    struct tracked tracked;
    struct queue *queue;
    struct queue_entry entry;
    _Atomic MTLCommandBufferStatus status;
    _Atomic MTLCommandBufferError error;
    MTLCommandBufferErrorOption error_options;
    bool retains_references;
    bool is_encoding;

    struct command *first, **end; /* Those that have yet to run. */
    struct watch watch;
    atomic_bool is_blocked;

    struct stage scheduled, completed;
    _Atomic double commit_time, start_time, end_time;
    struct residency_sets residency;
};

extern struct class_spec command_buffer_class;

/* These mark a GPU capture, which hostmetal does not make. */
#define DEBUG_GROUP_ROWS                                                                           \
    METHOD("pushDebugGroup:", ignore_message), METHOD("popDebugGroup", ignore_message)

/* Autoreleased. */
struct command_buffer *command_buffer_new(struct call call, struct queue *queue, bool retains);
bool require_uncommitted(struct call call, const struct command_buffer *commands);
/* Not committed, and no encoder is open. */
bool require_idle(struct call call, const struct command_buffer *commands);
/* Copies the structure that `command` begins. When memory is out the command buffer will end with
 * an error. */
bool command_buffer_record(struct call call, struct command_buffer *commands,
                           const struct command *command);

#endif
