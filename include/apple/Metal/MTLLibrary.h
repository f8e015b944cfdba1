/* The error with which hostmetal declines to make a library. */
#ifndef HOSTMETAL_APPLE_METAL_MTLLIBRARY_H
#define HOSTMETAL_APPLE_METAL_MTLLIBRARY_H

#include <Metal/MTLDefines.h>

HOSTMETAL_EXTERN NSString *const MTLLibraryErrorDomain;

#endif
