/* MTLCommandBufferDescriptor, and the queue's methods that make command buffers. */
#ifndef HOSTMETAL_METAL_COMMAND_BUFFER_DESCRIPTOR_H
#define HOSTMETAL_METAL_COMMAND_BUFFER_DESCRIPTOR_H

#include "runtime/class.h"

extern struct class_spec command_buffer_descriptor_class;
extern const struct category queue_command_buffer_methods;

#endif
