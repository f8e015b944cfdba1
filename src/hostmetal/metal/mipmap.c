#include "metal/mipmap.h"

#include "metal/texel.h"
#include "metal/texture_region.h"

struct level {
    struct pixels pixels;
    MTLSize size;
};

bool format_is_filterable(const struct format *format)
{
    return format->kind == FORMAT_COLOR && format->encoding != ENCODING_INTEGER;
}

static uint8_t *texel_at(const struct level *level, size_t x, size_t y, size_t z)
{
    return level->pixels.bytes + z * level->pixels.image_pitch + y * level->pixels.row_pitch +
           x * level->pixels.stride;
}

/* The two texels of the larger level that lie around a texel's centre, as a linear filter takes
 * them. They weigh the same when the side is even. */
struct taps {
    size_t at[2];
    double weights[2];
};

static struct taps taps_for(size_t index, size_t from, size_t to)
{
    const size_t position = (2 * index + 1) * from - to, first = position / (2 * to);
    const double weight = (double)(position % (2 * to)) / (double)(2 * to);
    return (struct taps){{first, first + 1}, {1 - weight, weight}};
}

static void filter_row(const struct format *format, const struct level *from,
                       const struct level *to, size_t y, size_t z)
{
    const struct taps rows = taps_for(y, from->size.height, to->size.height),
                      images = taps_for(z, from->size.depth, to->size.depth);
    for (size_t x = 0; x < to->size.width; x++) {
        const struct taps columns = taps_for(x, from->size.width, to->size.width);
        struct color sum = {0};
        for (size_t corner = 0; corner < 8; corner++) {
            const size_t i = corner & 1, j = corner >> 1 & 1, k = corner >> 2;
            const double weight = columns.weights[i] * rows.weights[j] * images.weights[k];
            if (weight == 0)
                continue;
            const struct color color =
                texel_decode(format, texel_at(from, columns.at[i], rows.at[j], images.at[k]));
            for (size_t channel = 0; channel < 4; channel++)
                sum.channels[channel] += weight * color.channels[channel];
        }
        texel_encode(format, sum, texel_at(to, x, y, z));
    }
}

void generate_mipmaps(const struct texture *texture)
{
    for (size_t slice = 0; slice < shape_slice_count(&texture->shape); slice++) {
        for (size_t index = 1; index < texture->shape.levels; index++) {
            const struct level from = {texture_level(texture, slice, index - 1),
                                       shape_level_extent(&texture->shape, index - 1)};
            const struct level to = {texture_level(texture, slice, index),
                                     shape_level_extent(&texture->shape, index)};
            for (size_t row = 0; row < to.size.height * to.size.depth; row++)
                filter_row(texture->format, &from, &to, row % to.size.height, row / to.size.height);
        }
    }
}
