/* MTLBlitCommandEncoder. */
#ifndef HOSTMETAL_METAL_BLIT_ENCODER_H
#define HOSTMETAL_METAL_BLIT_ENCODER_H

#include "runtime/class.h"

extern struct class_spec blit_encoder_class;
extern const struct category command_buffer_blit_methods;

#endif
