/* Loads code that was compiled for Apple's ABI: turns its metadata into classes of GCC's runtime,
 * and points its references at them. */
#ifndef HOSTMETAL_RUNTIME_IMAGE_H
#define HOSTMETAL_RUNTIME_IMAGE_H

#include "runtime/class.h"

/* Gives protocols and metaclasses, whose classes are GCC's, the methods that ARC sends to any
 * object. */
void images_init(void);
/* The class that the compiler's structure stands for, made at first need. Passes NULL on. */
Class image_class(struct apple_class *type);

#endif
