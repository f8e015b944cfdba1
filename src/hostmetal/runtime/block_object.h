/* The blocks runtime knows nothing of Objective-C. This makes blocks objects, and makes them retain
 * the objects that they capture, as they do on macOS. */
#ifndef HOSTMETAL_RUNTIME_BLOCK_OBJECT_H
#define HOSTMETAL_RUNTIME_BLOCK_OBJECT_H

#include "runtime/class.h"

extern struct class_spec block_class;

/* After the class has been registered, and before it is first used. */
void block_objects_init(void);

#endif
