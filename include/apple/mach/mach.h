/* Mach's time, its pages, and disposing of a port. Here a port is a file descriptor. */
#ifndef HOSTMETAL_APPLE_MACH_MACH_H
#define HOSTMETAL_APPLE_MACH_MACH_H

#include <hostmetal_base.h>
#include <mach/kern_return.h>
#include <mach/mach_time.h>
#include <mach/vm_page_size.h>

typedef unsigned int mach_port_t;
typedef mach_port_t task_t, task_id_token_t;

#define MACH_PORT_NULL 0u
#define MACH_PORT_VALID(port) ((port) != MACH_PORT_NULL && (port) != ~0u)

HOSTMETAL_EXTERN mach_port_t mach_task_self_;
#define mach_task_self() mach_task_self_

HOSTMETAL_EXTERN const char *mach_error_string(kern_return_t result);
/* Closes the descriptor. */
HOSTMETAL_EXTERN kern_return_t mach_port_deallocate(mach_port_t task, mach_port_t port);

#endif
