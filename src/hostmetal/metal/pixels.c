#include "metal/pixels.h"

#include <string.h>

void pixels_copy(struct pixels to, struct pixels from, struct pixel_extent extent)
{
    const int whole = to.stride == extent.block_bytes && from.stride == extent.block_bytes;
    size_t run = extent.columns * extent.block_bytes;
    if (whole && to.row_pitch == run && from.row_pitch == run) {
        run *= extent.rows;
        extent.rows = 1;
    }
    for (size_t z = 0; run && z < extent.images; z++) {
        for (size_t y = 0; y < extent.rows; y++) {
            uint8_t *target = to.bytes + z * to.image_pitch + y * to.row_pitch;
            const uint8_t *source = from.bytes + z * from.image_pitch + y * from.row_pitch;
            if (whole)
                memmove(target, source, run);
            else
                for (size_t x = 0; x < extent.columns; x++)
                    memmove(target + x * to.stride, source + x * from.stride, extent.block_bytes);
        }
    }
}

void pixels_clear(struct pixels pixels, struct pixel_extent extent)
{
    for (size_t z = 0; extent.columns && z < extent.images; z++) {
        for (size_t y = 0; y < extent.rows; y++)
            memset(pixels.bytes + z * pixels.image_pitch + y * pixels.row_pitch, 0,
                   extent.columns * pixels.stride);
    }
}
