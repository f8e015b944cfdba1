/* Mach's results. */
#ifndef HOSTMETAL_APPLE_MACH_KERN_RETURN_H
#define HOSTMETAL_APPLE_MACH_KERN_RETURN_H

typedef int kern_return_t;

#define KERN_SUCCESS 0
#define KERN_NO_SPACE 3
#define KERN_INVALID_ARGUMENT 4
#define KERN_FAILURE 5
#define KERN_INVALID_NAME 15
#define KERN_OPERATION_TIMED_OUT 49

#endif
