/* CAMetalDrawable: one turn of a layer's texture, from nextDrawable until it is presented. */
#ifndef HOSTMETAL_QUARTZCORE_DRAWABLE_H
#define HOSTMETAL_QUARTZCORE_DRAWABLE_H

#include "runtime/class.h"

extern struct class_spec drawable_class;
extern const struct category layer_drawable_methods, command_buffer_present_methods;

#endif
