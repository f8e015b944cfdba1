/* The encoders' methods that run shaders. */
#ifndef HOSTMETAL_SHADING_ENCODERS_H
#define HOSTMETAL_SHADING_ENCODERS_H

#include "runtime/class.h"

extern struct class_spec compute_encoder_class, draw_state_class;
extern const struct category command_buffer_compute_methods, draw_state_methods, draw_methods;

#endif
