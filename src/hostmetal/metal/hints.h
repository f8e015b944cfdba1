/* The methods that Apple's Metal lacks, and that only save a caller work. */
#ifndef HOSTMETAL_METAL_HINTS_H
#define HOSTMETAL_METAL_HINTS_H

#include "metal/texture_region.h"

extern const struct category texture_hint_methods, buffer_hint_methods;

/* Once the bytes are in place. */
void hints_note_write(struct texture_part part);

#endif
