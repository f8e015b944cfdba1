/* MTLSharedEventListener: runs notification blocks on a dispatch queue, or else one at a time on a
 * thread of the pool. */
#ifndef HOSTMETAL_METAL_LISTENER_H
#define HOSTMETAL_METAL_LISTENER_H

#include "metal/event.h"
#include "runtime/block.h"

struct listener;

extern struct class_spec listener_class;
extern const struct category event_listener_methods;

#endif
