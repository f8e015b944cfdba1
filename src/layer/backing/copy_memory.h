/*
 * The copy backing for memory. No command tells which bytes a shader reaches by address, so around
 * every run the host compares both sides with what they last agreed on, and exchanges the changes.
 */
#ifndef LAYER_BACKING_COPY_MEMORY_H
#define LAYER_BACKING_COPY_MEMORY_H

#include "backing/backing.h"

VkResult copy_allocate_memory(struct allocation *allocation, const char **obstacle);
VkResult copy_share_memory(const struct call *call, struct memory *memory, const char **obstacle);
void copy_destroy_memory(struct device *device, struct memory *memory);

/* These need the mapping lock. False when Metal could not copy; nothing is lost then. */
/* Does nothing to memory with another backing. */
bool copied_memory_merge(struct device *device, struct memory *memory);
bool copied_memory_merge_all(struct device *device);
/* Warns, once, if the program's mapping of the memory is not Metal's bytes. */
void copied_memory_check_mapping(const struct call *call, struct memory *memory);

#endif
