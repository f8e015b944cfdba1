/* Scales a picture with a bilinear filter. */
#ifndef HOSTMETAL_METALFX_RESAMPLE_H
#define HOSTMETAL_METALFX_RESAMPLE_H

#include "metal/command_buffer.h"
#include "metal/texture_region.h"

/* Both parts are valid and not empty, in formats that can be filtered. */
void record_resample(struct call call, struct command_buffer *commands, struct texture_part from,
                     struct texture_part to);

#endif
