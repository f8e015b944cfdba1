/* MTLFence. A queue runs its commands in order, so only a wait on another queue ever blocks. */
#ifndef HOSTMETAL_METAL_FENCE_H
#define HOSTMETAL_METAL_FENCE_H

#include "metal/command_buffer.h"

struct fence;

extern struct class_spec fence_class;
extern const struct category device_fence_methods;

bool require_fence(struct call call, const struct command_buffer *commands,
                   const struct fence *fence);
/* The wait is for the last update that was committed before it. */
void fence_record_wait(struct call call, struct command_buffer *commands, struct fence *fence);
void fence_record_update(struct call call, struct command_buffer *commands, struct fence *fence);

#endif
