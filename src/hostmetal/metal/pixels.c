#include "metal/pixels.h"

#include <stdbool.h>
#include <string.h>

#include "system/parallel.h"

struct copy {
    struct pixels to, from;
    struct pixel_extent extent;
};

/* With a constant `bytes` the compiler makes each move one instruction. */
static inline void copy_aspect(const struct copy *copy, uint8_t *to, const uint8_t *from,
                               size_t bytes)
{
    const size_t to_stride = copy->to.stride, from_stride = copy->from.stride;
    for (size_t left = copy->extent.columns; left; left--, to += to_stride, from += from_stride)
        memmove(to, from, bytes);
}

static bool has_whole_blocks(const struct copy *copy)
{
    return copy->to.stride == copy->extent.block_bytes &&
           copy->from.stride == copy->extent.block_bytes;
}

static uint8_t *row_at(struct pixels pixels, struct pixel_extent extent, size_t row)
{
    return pixels.bytes + row / extent.rows * pixels.image_pitch +
           row % extent.rows * pixels.row_pitch;
}

static void copy_rows(const void *job, size_t first, size_t end)
{
    const struct copy *copy = job;
    const size_t bytes = copy->extent.block_bytes;
    for (size_t row = first; row < end; row++) {
        uint8_t *to = row_at(copy->to, copy->extent, row);
        const uint8_t *from = row_at(copy->from, copy->extent, row);
        if (has_whole_blocks(copy))
            memmove(to, from, copy->extent.columns * bytes);
        else if (bytes == 1)
            copy_aspect(copy, to, from, 1);
        else if (bytes == 3)
            copy_aspect(copy, to, from, 3);
        else
            copy_aspect(copy, to, from, 4);
    }
}

static void copy_bytes(const void *job, size_t first, size_t end)
{
    const struct copy *copy = job;
    memmove(copy->to.bytes + first, copy->from.bytes + first, end - first);
}

static size_t span_of(struct pixels pixels, struct pixel_extent extent)
{
    return (extent.images - 1) * pixels.image_pitch + (extent.rows - 1) * pixels.row_pitch +
           extent.columns * pixels.stride;
}

void pixels_copy(struct pixels to, struct pixels from, struct pixel_extent extent)
{
    const size_t rows = extent.rows * extent.images,
                 row_bytes = extent.columns * extent.block_bytes, size = rows * row_bytes;
    if (!size)
        return;
    const size_t to_span = span_of(to, extent), from_span = span_of(from, extent);
    const bool overlaps = (uintptr_t)to.bytes < (uintptr_t)from.bytes + from_span &&
                          (uintptr_t)from.bytes < (uintptr_t)to.bytes + to_span;
    const bool is_one_run = to_span == size && from_span == size;
    const struct copy copy = {to, from, extent};
    parallel_work *const work = is_one_run ? copy_bytes : copy_rows;
    const size_t count = is_one_run ? size : rows;
    if (overlaps)
        work(&copy, 0, count);
    else
        parallel_for(count, size / count, work, &copy);
}

void pixels_clear(struct pixels pixels, struct pixel_extent extent)
{
    for (size_t row = 0; extent.columns && row < extent.rows * extent.images; row++)
        memset(row_at(pixels, extent, row), 0, extent.columns * pixels.stride);
}
