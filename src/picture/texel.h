/* Turns the texels of uncompressed formats into PNG samples. */
#ifndef VKMETAL_PICTURE_TEXEL_H
#define VKMETAL_PICTURE_TEXEL_H

#include <vkmetal/pixel_format.h>

#include "png.h"

enum texel_encoding {
    ENCODING_UNSIGNED,
    ENCODING_SIGNED,
    ENCODING_FLOAT,
    ENCODING_SHARED_EXPONENT,
    ENCODING_EXTENDED_RANGE,
    ENCODING_SHARED_CHROMA, /* two texels in `size` bytes, each with its own green */
};

struct texel_channel {
    uint8_t shift, bits; /* 0 bits: absent */
};

struct texel_format {
    vkmtl_pixel_format format;
    uint8_t size;
    enum texel_encoding encoding;
    struct texel_channel channels[4]; /* red, green, blue, alpha */
};

/* NULL for a format that cannot be converted. */
const struct texel_format *texel_format_find(vkmtl_pixel_format format);

size_t texel_row_size(const struct texel_format *format, size_t width);

/* Grey for one channel, and 16 bits deep when a channel has more than 8. */
struct png_shape texel_png_shape(const struct texel_format *format, size_t width, size_t height);

void texel_convert_row(const struct texel_format *format, const uint8_t *texels,
                       struct png_shape shape, uint8_t *samples);

#endif
