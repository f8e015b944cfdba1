/* MTLBlitCommandEncoder. */
#ifndef HOSTMETAL_METAL_BLIT_ENCODER_H
#define HOSTMETAL_METAL_BLIT_ENCODER_H

#include "metal/command_buffer.h"

struct blit_encoder;

extern struct class_spec blit_encoder_class;

/* Autoreleased. */
struct blit_encoder *blit_encoder_begin(struct call call, struct command_buffer *commands);

#endif
