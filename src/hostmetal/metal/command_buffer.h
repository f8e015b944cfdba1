/* MTLCommandBuffer. One thread fills it; after the commit it belongs to its queue's strand. */
#ifndef HOSTMETAL_METAL_COMMAND_BUFFER_H
#define HOSTMETAL_METAL_COMMAND_BUFFER_H

#include "metal/command.h"
#include "metal/command_queue.h"
#include "metal/watch.h"

enum {
    INLINE_COMMANDS = 3
};

/* Reached once its handlers have run. The queue's lock guards it. */
struct stage {
    bool reached;
    struct list waiters;
};

struct command_buffer {
    struct tracked tracked;
    struct queue *queue;
    struct list link;
    _Atomic MTLCommandBufferStatus status;
    _Atomic MTLCommandBufferError error;
    bool retains_references;
    bool is_encoding;

    struct command *commands;
    size_t count, capacity;
    struct command first_commands[INLINE_COMMANDS];

    size_t next; /* The command to run, or the wait that is blocking. */
    struct watch watch;
    atomic_bool is_blocked;

    struct stage scheduled, completed;
};

extern struct class_spec command_buffer_class;

struct command_buffer *command_buffer_new(struct call call, struct queue *queue, bool retains);
/* Retains the command's objects. When memory is out the command buffer will end with an error. */
bool command_buffer_record(struct call call, struct command_buffer *commands,
                           const struct command *command);
/* On the strand, for the first in the queue: runs it as far as it can go. May destroy the queue. */
void command_buffer_run(struct command_buffer *commands);

/* These mark a GPU capture, which hostmetal does not make. */
#define DEBUG_GROUP_ROWS                                                                           \
    METHOD("pushDebugGroup:", ignore_message), METHOD("popDebugGroup", ignore_message)

#endif
