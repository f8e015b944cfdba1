/* What every write to a texture goes between. */
#ifndef HOSTMETAL_METAL_TEXTURE_WRITES_H
#define HOSTMETAL_METAL_TEXTURE_WRITES_H

#include "metal/texture_region.h"

enum writer {
    WRITER_CPU,
    WRITER_GPU
};

void texture_begin_write(struct texture_part part);
void texture_end_write(struct texture_part part, enum writer writer);
/* Before the CPU reads. Warns where a Mac without unified memory would give stale texels. */
void texture_check_synchronized(struct call call, const struct texture *texture);

#endif
