/* MTLRenderCommandEncoder. It records its loads and then its stores; commands that draw would go
 * between the two. */
#ifndef HOSTMETAL_METAL_RENDER_ENCODER_H
#define HOSTMETAL_METAL_RENDER_ENCODER_H

#include "runtime/class.h"

extern struct class_spec render_encoder_class;
extern const struct category command_buffer_render_methods;

#endif
