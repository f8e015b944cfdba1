/* Blocks as objects. */
#ifndef HOSTMETAL_RUNTIME_BLOCK_OBJECT_H
#define HOSTMETAL_RUNTIME_BLOCK_OBJECT_H

#include "runtime/class.h"

extern struct class_spec block_class;

/* After the class has been registered. */
void block_objects_init(void);

#endif
