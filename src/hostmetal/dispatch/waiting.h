/* Semaphores, groups and dispatch_once(). */
#ifndef HOSTMETAL_DISPATCH_WAITING_H
#define HOSTMETAL_DISPATCH_WAITING_H

#include "runtime/class.h"

extern struct class_spec dispatch_semaphore_class, dispatch_group_class;

void once_init(void);

#endif
