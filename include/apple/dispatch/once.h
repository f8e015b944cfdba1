/* Running something once. */
#ifndef HOSTMETAL_APPLE_DISPATCH_ONCE_H
#define HOSTMETAL_APPLE_DISPATCH_ONCE_H

#include <dispatch/object.h>

/* Starts as 0. */
typedef intptr_t dispatch_once_t;

HOSTMETAL_EXTERN void dispatch_once(dispatch_once_t *token,
                                    DISPATCH_NOESCAPE dispatch_block_t block);
HOSTMETAL_EXTERN void dispatch_once_f(dispatch_once_t *token, void *context,
                                      dispatch_function_t function);

#endif
