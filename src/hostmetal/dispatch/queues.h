/* dispatch_queue_t, and the parent of all dispatch objects. */
#ifndef HOSTMETAL_DISPATCH_QUEUES_H
#define HOSTMETAL_DISPATCH_QUEUES_H

#include "dispatch/scheduler.h"

extern struct class_spec dispatch_object_class, dispatch_queue_class, root_queue_class,
    queue_attribute_class;

void queues_init(void);
dispatch_queue_t default_queue(void);
/* As item_new(), and refuses what is not a queue. */
struct item *checked_item(struct call call, dispatch_queue_t queue, struct work work);

#define BLOCK_WORK(block_) ((struct work){.block = (block_)})
#define FUNCTION_WORK(function_, context_)                                                         \
    ((struct work){.function = (function_), .context = (context_)})

#endif
