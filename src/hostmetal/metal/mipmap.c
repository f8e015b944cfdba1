#include "metal/mipmap.h"

#include <string.h>

#include "metal/texel.h"
#include "metal/texture_writes.h"
#include "system/parallel.h"

struct level {
    struct pixels pixels;
    MTLSize size;
};

static bool has_plain_bytes(const struct format *format)
{
    return format->encoding == ENCODING_UNORM && format->bits[0] == 8;
}

static uint8_t *texel_at(const struct level *level, size_t x, size_t y, size_t z)
{
    return pixels_at(level->pixels, x, y, z);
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

struct reduction {
    const struct format *format;
    struct level from, to;
};

/* Any format and size, from column `x` on. */
static void filter_texels(const struct reduction *job, size_t x, size_t y, size_t z)
{
    const struct level *from = &job->from, *to = &job->to;
    const struct taps rows = taps_for(y, from->size.height, to->size.height),
                      images = taps_for(z, from->size.depth, to->size.depth);
    const bool is_plain = has_plain_bytes(job->format);
    for (; x < to->size.width; x++) {
        const struct taps columns = taps_for(x, from->size.width, to->size.width);
        struct color sum = {0};
        for (size_t corner = 0; corner < (from->size.depth > 1 ? 8 : 4); corner++) {
            const size_t i = corner & 1, j = corner >> 1 & 1, k = corner >> 2;
            const double weight = columns.weights[i] * rows.weights[j] * images.weights[k];
            if (weight == 0)
                continue;
            const uint8_t *texel = texel_at(from, columns.at[i], rows.at[j], images.at[k]);
            const struct color color =
                is_plain ? (struct color){0} : texel_decode(job->format, texel);
            for (size_t channel = 0; channel < 4 && job->format->bits[channel]; channel++)
                sum.channels[channel] +=
                    weight * (is_plain ? texel[channel] : color.channels[channel]);
        }
        texel_encode(job->format, sum, texel_at(to, x, y, z));
    }
}

typedef uint32_t texels __attribute__((vector_size(16)));

#define ADD_NEIGHBOURS(pair)                                                                       \
    (__builtin_shufflevector((pair)[0], (pair)[1], 0, 2, 4, 6) +                                   \
     __builtin_shufflevector((pair)[0], (pair)[1], 1, 3, 5, 7))

enum {
    TEXELS_PER_VECTOR = sizeof(texels) / sizeof(uint32_t)
};

/* Averages 2x2 squares of four-byte texels, and returns how many it wrote. Spreading alternate
 * bytes over 16 bits each leaves room for their sums. */
static size_t halve_vectors(uint8_t *to, const uint8_t *upper, const uint8_t *lower, size_t width)
{
    const uint32_t mask = 0x00FF00FF, half = 0x00020002;
    size_t x = 0;
    for (; x + TEXELS_PER_VECTOR <= width; x += TEXELS_PER_VECTOR) {
        texels top[2], bottom[2];
        memcpy(top, upper + 8 * x, sizeof(top));
        memcpy(bottom, lower + 8 * x, sizeof(bottom));
        const texels even[2] = {(top[0] & mask) + (bottom[0] & mask),
                                (top[1] & mask) + (bottom[1] & mask)};
        const texels odd[2] = {(top[0] >> 8 & mask) + (bottom[0] >> 8 & mask),
                               (top[1] >> 8 & mask) + (bottom[1] >> 8 & mask)};
        const texels mean = ((ADD_NEIGHBOURS(even) + half) >> 2 & mask) |
                            ((ADD_NEIGHBOURS(odd) + half) >> 2 & mask) << 8;
        memcpy(to + 4 * x, &mean, sizeof(mean));
    }
    return x;
}

static void reduce_rows(const void *argument, size_t first, size_t end)
{
    const struct reduction *job = argument;
    const struct level *from = &job->from, *to = &job->to;
    const bool halves = has_plain_bytes(job->format) && job->format->bytes == 4 &&
                        from->size.width % 2 == 0 && from->size.height % 2 == 0 &&
                        from->size.depth == 1;
    for (size_t row = first; row < end; row++) {
        const size_t y = row % to->size.height, z = row / to->size.height;
        const size_t done = halves
                                ? halve_vectors(texel_at(to, 0, y, 0), texel_at(from, 0, 2 * y, 0),
                                                texel_at(from, 0, 2 * y + 1, 0), to->size.width)
                                : 0;
        filter_texels(job, done, y, z);
    }
}

void generate_mipmaps(struct texture *texture)
{
    for (size_t slice = 0; slice < shape_slice_count(&texture->shape); slice++) {
        for (size_t level = 1; level < texture->shape.levels; level++) {
            const struct reduction job = {
                .format = texture->format,
                .from = {texture_level(texture, slice, level - 1),
                         shape_level_extent(&texture->shape, level - 1)},
                .to = {texture_level(texture, slice, level),
                       shape_level_extent(&texture->shape, level)},
            };
            const struct texture_part part = texture_whole_level(texture, slice, level);
            texture_begin_write(part);
            parallel_for(job.to.size.height * job.to.size.depth, 2 * job.from.pixels.row_pitch,
                         reduce_rows, &job);
            texture_end_write(part, WRITER_GPU);
        }
    }
}
