/* What every write to a texture goes between, and the hints that this makes possible. */
#ifndef HOSTMETAL_METAL_TEXTURE_WRITES_H
#define HOSTMETAL_METAL_TEXTURE_WRITES_H

#include "metal/texture_region.h"

enum writer {
    WRITER_CPU,
    WRITER_GPU
};

extern const struct category texture_hint_methods, buffer_hint_methods;

/* The texture's buffer, or NULL, for a caller that may then write through it unseen. */
struct buffer *texture_give_out_buffer(const struct texture *texture);

void texture_begin_write(struct texture_part part);
void texture_end_write(struct texture_part part, enum writer writer);
/* Before the CPU reads. Warns where a Mac without unified memory would give stale texels. */
void texture_check_synchronized(struct call call, const struct texture *texture);

#endif
