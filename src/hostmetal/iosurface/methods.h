/* The methods of the Objective-C class IOSurface, whose objects are IOSurfaceRefs. */
#ifndef HOSTMETAL_IOSURFACE_METHODS_H
#define HOSTMETAL_IOSURFACE_METHODS_H

#include "runtime/class.h"

extern struct class_spec unmade_surface_class;
extern const struct category surface_methods;

#endif
