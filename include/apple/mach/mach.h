/* As much of Mach as it takes to dispose of a port. Here a port is a file descriptor. */
#ifndef HOSTMETAL_APPLE_MACH_MACH_H
#define HOSTMETAL_APPLE_MACH_MACH_H

#include <hostmetal_base.h>

typedef int kern_return_t;
typedef unsigned int mach_port_t;

#define KERN_SUCCESS 0
#define KERN_INVALID_NAME 15
#define MACH_PORT_NULL 0u

HOSTMETAL_EXTERN mach_port_t mach_task_self_;
#define mach_task_self() mach_task_self_

/* Closes the descriptor. */
HOSTMETAL_EXTERN kern_return_t mach_port_deallocate(mach_port_t task, mach_port_t port);

#endif
