/* What a command buffer records. An encoder puts a command first in a structure of its own, with
 * arguments that it has checked. */
#ifndef HOSTMETAL_METAL_COMMAND_H
#define HOSTMETAL_METAL_COMMAND_H

#include "metal/command_queue.h"
#include "metal/event.h"
#include "metal/resource.h"

struct command;

/* Each function may be NULL. */
struct command_type {
    size_t size;
    /* On the thread that commits. */
    void (*commit)(struct command *command, const struct queue *queue);
    void (*run)(const struct command *command);
    bool runs_after_timeout;
    bool runs_last; /* After the command buffer's other commands, whenever it was recorded. */
};

struct command {
    const struct command_type *type;
    /* These three may be NULL, and are retained until the command has run. */
    struct resource *resources[2];
    struct object *object;
    /* The command runs once this event, which `object` keeps alive, has reached the value. */
    struct event *awaited;
    uint64_t value;
    struct command *next;
};

#endif
