/* Copying boxes of pixels. Callers have checked the bounds. */
#ifndef HOSTMETAL_METAL_PIXELS_H
#define HOSTMETAL_METAL_PIXELS_H

#include <stddef.h>
#include <stdint.h>

#define MAX_SPAN ((size_t)1 << 46)

struct pixels {
    uint8_t *bytes;
    size_t row_pitch, image_pitch;
    size_t stride; /* From one block to the next in a row. */
};

struct pixel_extent {
    size_t block_bytes; /* Less than a stride when only one aspect is copied. */
    size_t columns, rows, images;
};

static inline uint8_t *pixels_at(struct pixels pixels, size_t column, size_t row, size_t image)
{
    return pixels.bytes + image * pixels.image_pitch + row * pixels.row_pitch +
           column * pixels.stride;
}

/* The two may overlap; what the overlap then holds is unspecified. */
void pixels_copy(struct pixels to, struct pixels from, struct pixel_extent extent);
/* Zeroes whole strides. */
void pixels_clear(struct pixels pixels, struct pixel_extent extent);

#endif
