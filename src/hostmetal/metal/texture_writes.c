#include "metal/texture_writes.h"

#include "foundation/pages.h"
#include "iosurface/surface.h"
#include "metal/hints.h"
#include "system/numbers.h"

/* Huge pages only from the first large write, so that small ones make little resident. */
void texture_begin_write(struct texture_part part)
{
    struct texture *root = part.texture->root;
    const struct format *format = root->format;
    const MTLSize size = part.region.size;
    const size_t bytes = divide_up(size.width, format->block_width) *
                         divide_up(size.height, format->block_height) * size.depth * format->bytes;
    if (bytes >= HUGE_PAGE_SIZE && root->resource.ownership == BYTES_MAPPED &&
        !atomic_exchange(&root->is_dense, true))
        pages_expect_dense(root->resource.bytes, root->resource.allocated_size);
}

void texture_end_write(struct texture_part part, enum writer writer)
{
    struct texture *texture = part.texture;
    const MTLSize size = part.region.size;
    if (!size.width || !size.height || !size.depth)
        return;
    hints_note_write(part);
    if (texture->surface)
        surface_move_seed(texture->surface);
    if (writer == WRITER_GPU && !metal_settings()->has_unified_memory)
        texture->root->needs_synchronizing = true;
}

void texture_check_synchronized(struct call call, const struct texture *texture)
{
    static atomic_flag warned = ATOMIC_FLAG_INIT;
    if (texture->root->needs_synchronizing)
        warn_once(call, &warned,
                  "a Mac may differ: the GPU wrote this managed texture, and no blit has "
                  "synchronized it since");
}
