/* CGColorSpace: a name that hostmetal knows. */
#ifndef HOSTMETAL_COREGRAPHICS_COLOR_SPACE_H
#define HOSTMETAL_COREGRAPHICS_COLOR_SPACE_H

#include <CoreGraphics/CGColorSpace.h>

#include "runtime/class.h"

extern struct class_spec color_space_class;

#endif
