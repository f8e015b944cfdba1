#include "texel.h"

#include <string.h>

/* clang-format off */
#define R(bits) {0, (bits)}
#define RG(bits) R(bits), {(bits), (bits)}
#define RGBA(bits) RG(bits), {2 * (bits), (bits)}, {3 * (bits), (bits)}
/* clang-format on */

static const struct texel_format formats[] = {
    {VKMTL_PIXEL_FORMAT_A8_UNORM, 1, ENCODING_UNSIGNED, {R(8)}},
    {VKMTL_PIXEL_FORMAT_R8_UNORM, 1, ENCODING_UNSIGNED, {R(8)}},
    {VKMTL_PIXEL_FORMAT_R8_UNORM_SRGB, 1, ENCODING_UNSIGNED, {R(8)}},
    {VKMTL_PIXEL_FORMAT_R8_SNORM, 1, ENCODING_SIGNED, {R(8)}},
    {VKMTL_PIXEL_FORMAT_R8_UINT, 1, ENCODING_UNSIGNED, {R(8)}},
    {VKMTL_PIXEL_FORMAT_R8_SINT, 1, ENCODING_SIGNED, {R(8)}},
    {VKMTL_PIXEL_FORMAT_RG8_UNORM, 2, ENCODING_UNSIGNED, {RG(8)}},
    {VKMTL_PIXEL_FORMAT_RG8_UNORM_SRGB, 2, ENCODING_UNSIGNED, {RG(8)}},
    {VKMTL_PIXEL_FORMAT_RG8_SNORM, 2, ENCODING_SIGNED, {RG(8)}},
    {VKMTL_PIXEL_FORMAT_RG8_UINT, 2, ENCODING_UNSIGNED, {RG(8)}},
    {VKMTL_PIXEL_FORMAT_RG8_SINT, 2, ENCODING_SIGNED, {RG(8)}},
    {VKMTL_PIXEL_FORMAT_RGBA8_UNORM, 4, ENCODING_UNSIGNED, {RGBA(8)}},
    {VKMTL_PIXEL_FORMAT_RGBA8_UNORM_SRGB, 4, ENCODING_UNSIGNED, {RGBA(8)}},
    {VKMTL_PIXEL_FORMAT_RGBA8_SNORM, 4, ENCODING_SIGNED, {RGBA(8)}},
    {VKMTL_PIXEL_FORMAT_RGBA8_UINT, 4, ENCODING_UNSIGNED, {RGBA(8)}},
    {VKMTL_PIXEL_FORMAT_RGBA8_SINT, 4, ENCODING_SIGNED, {RGBA(8)}},
    {VKMTL_PIXEL_FORMAT_R16_UNORM, 2, ENCODING_UNSIGNED, {R(16)}},
    {VKMTL_PIXEL_FORMAT_R16_SNORM, 2, ENCODING_SIGNED, {R(16)}},
    {VKMTL_PIXEL_FORMAT_R16_UINT, 2, ENCODING_UNSIGNED, {R(16)}},
    {VKMTL_PIXEL_FORMAT_R16_SINT, 2, ENCODING_SIGNED, {R(16)}},
    {VKMTL_PIXEL_FORMAT_R16_FLOAT, 2, ENCODING_FLOAT, {R(16)}},
    {VKMTL_PIXEL_FORMAT_RG16_UNORM, 4, ENCODING_UNSIGNED, {RG(16)}},
    {VKMTL_PIXEL_FORMAT_RG16_SNORM, 4, ENCODING_SIGNED, {RG(16)}},
    {VKMTL_PIXEL_FORMAT_RG16_UINT, 4, ENCODING_UNSIGNED, {RG(16)}},
    {VKMTL_PIXEL_FORMAT_RG16_SINT, 4, ENCODING_SIGNED, {RG(16)}},
    {VKMTL_PIXEL_FORMAT_RG16_FLOAT, 4, ENCODING_FLOAT, {RG(16)}},
    {VKMTL_PIXEL_FORMAT_RGBA16_UNORM, 8, ENCODING_UNSIGNED, {RGBA(16)}},
    {VKMTL_PIXEL_FORMAT_RGBA16_SNORM, 8, ENCODING_SIGNED, {RGBA(16)}},
    {VKMTL_PIXEL_FORMAT_RGBA16_UINT, 8, ENCODING_UNSIGNED, {RGBA(16)}},
    {VKMTL_PIXEL_FORMAT_RGBA16_SINT, 8, ENCODING_SIGNED, {RGBA(16)}},
    {VKMTL_PIXEL_FORMAT_RGBA16_FLOAT, 8, ENCODING_FLOAT, {RGBA(16)}},
    {VKMTL_PIXEL_FORMAT_R32_UINT, 4, ENCODING_UNSIGNED, {R(32)}},
    {VKMTL_PIXEL_FORMAT_R32_SINT, 4, ENCODING_SIGNED, {R(32)}},
    {VKMTL_PIXEL_FORMAT_R32_FLOAT, 4, ENCODING_FLOAT, {R(32)}},
    {VKMTL_PIXEL_FORMAT_RG32_UINT, 8, ENCODING_UNSIGNED, {RG(32)}},
    {VKMTL_PIXEL_FORMAT_RG32_SINT, 8, ENCODING_SIGNED, {RG(32)}},
    {VKMTL_PIXEL_FORMAT_RG32_FLOAT, 8, ENCODING_FLOAT, {RG(32)}},
    {VKMTL_PIXEL_FORMAT_RGBA32_UINT, 16, ENCODING_UNSIGNED, {RGBA(32)}},
    {VKMTL_PIXEL_FORMAT_RGBA32_SINT, 16, ENCODING_SIGNED, {RGBA(32)}},
    {VKMTL_PIXEL_FORMAT_RGBA32_FLOAT, 16, ENCODING_FLOAT, {RGBA(32)}},
    {VKMTL_PIXEL_FORMAT_BGRA8_UNORM, 4, ENCODING_UNSIGNED, {{16, 8}, {8, 8}, {0, 8}, {24, 8}}},
    {VKMTL_PIXEL_FORMAT_BGRA8_UNORM_SRGB, 4, ENCODING_UNSIGNED, {{16, 8}, {8, 8}, {0, 8}, {24, 8}}},
    {VKMTL_PIXEL_FORMAT_B5G6R5_UNORM, 2, ENCODING_UNSIGNED, {{11, 5}, {5, 6}, {0, 5}}},
    {VKMTL_PIXEL_FORMAT_A1BGR5_UNORM, 2, ENCODING_UNSIGNED, {{11, 5}, {6, 5}, {1, 5}, {0, 1}}},
    {VKMTL_PIXEL_FORMAT_ABGR4_UNORM, 2, ENCODING_UNSIGNED, {{12, 4}, {8, 4}, {4, 4}, {0, 4}}},
    {VKMTL_PIXEL_FORMAT_BGR5A1_UNORM, 2, ENCODING_UNSIGNED, {{10, 5}, {5, 5}, {0, 5}, {15, 1}}},
    {VKMTL_PIXEL_FORMAT_RGB10A2_UNORM,
     4,
     ENCODING_UNSIGNED,
     {{0, 10}, {10, 10}, {20, 10}, {30, 2}}},
    {VKMTL_PIXEL_FORMAT_RGB10A2_UINT, 4, ENCODING_UNSIGNED, {{0, 10}, {10, 10}, {20, 10}, {30, 2}}},
    {VKMTL_PIXEL_FORMAT_BGR10A2_UNORM,
     4,
     ENCODING_UNSIGNED,
     {{20, 10}, {10, 10}, {0, 10}, {30, 2}}},
    {VKMTL_PIXEL_FORMAT_RG11B10_FLOAT, 4, ENCODING_FLOAT, {{0, 11}, {11, 11}, {22, 10}}},
    {VKMTL_PIXEL_FORMAT_RGB9E5_FLOAT, 4, ENCODING_SHARED_EXPONENT, {{0, 9}, {9, 9}, {18, 9}}},
    {VKMTL_PIXEL_FORMAT_BGR10_XR, 4, ENCODING_EXTENDED_RANGE, {{20, 10}, {10, 10}, {0, 10}}},
    {VKMTL_PIXEL_FORMAT_BGRA10_XR,
     8,
     ENCODING_EXTENDED_RANGE,
     {{38, 10}, {22, 10}, {6, 10}, {54, 10}}},
    {VKMTL_PIXEL_FORMAT_BGR10_XR_SRGB, 4, ENCODING_EXTENDED_RANGE, {{20, 10}, {10, 10}, {0, 10}}},
    {VKMTL_PIXEL_FORMAT_BGRA10_XR_SRGB,
     8,
     ENCODING_EXTENDED_RANGE,
     {{38, 10}, {22, 10}, {6, 10}, {54, 10}}},
    {VKMTL_PIXEL_FORMAT_GBGR422, 4, ENCODING_SHARED_CHROMA, {{24, 8}, {0, 8}, {8, 8}}},
    {VKMTL_PIXEL_FORMAT_BGRG422, 4, ENCODING_SHARED_CHROMA, {{16, 8}, {8, 8}, {0, 8}}},
    {VKMTL_PIXEL_FORMAT_DEPTH16_UNORM, 2, ENCODING_UNSIGNED, {R(16)}},
    {VKMTL_PIXEL_FORMAT_DEPTH32_FLOAT, 4, ENCODING_FLOAT, {R(32)}},
    {VKMTL_PIXEL_FORMAT_STENCIL8, 1, ENCODING_UNSIGNED, {R(8)}},
    /* The depth aspect alone, as a blit delivers it. */
    {VKMTL_PIXEL_FORMAT_DEPTH24_UNORM_STENCIL8, 4, ENCODING_UNSIGNED, {R(24)}},
    {VKMTL_PIXEL_FORMAT_DEPTH32_FLOAT_STENCIL8, 4, ENCODING_FLOAT, {R(32)}},
};

const struct texel_format *texel_format_find(vkmtl_pixel_format format)
{
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        if (formats[i].format == format)
            return &formats[i];
    }
    return NULL;
}

size_t texel_row_size(const struct texel_format *format, size_t width)
{
    return (format->encoding == ENCODING_SHARED_CHROMA ? (width + 1) / 2 : width) * format->size;
}

struct png_shape texel_png_shape(const struct texel_format *format, size_t width, size_t height)
{
    return (struct png_shape){
        .width = (uint32_t)width,
        .height = (uint32_t)height,
        .is_grey = format->channels[1].bits == 0,
        .bit_depth = format->channels[0].bits > 8 ? 16 : 8,
    };
}

static uint32_t read_bits(const uint8_t *texel, struct texel_channel channel)
{
    uint64_t bits = 0;
    for (int byte = (channel.shift + channel.bits - 1) / 8; byte >= channel.shift / 8; byte--)
        bits = bits << 8 | texel[byte];
    return (uint32_t)(bits >> channel.shift % 8 & ((UINT64_C(1) << channel.bits) - 1));
}

static double decode_float(uint32_t raw, unsigned bits)
{
    if (bits == 32) {
        float value;
        memcpy(&value, &raw, sizeof value);
        return value;
    }
    /* The small floats have five bits of exponent, and only the 16-bit one has a sign. */
    unsigned fraction_bits = bits == 16 ? 10 : bits - 5;
    uint32_t one = 1u << fraction_bits, fraction = raw & (one - 1);
    uint32_t exponent = raw >> fraction_bits & 31;
    if (raw >> 15 || (exponent == 31 && fraction))
        return 0;
    double scaled = exponent ? (double)(one + fraction) * (1u << (exponent - 1)) : fraction;
    return scaled / one / (1 << 14);
}

/* 0 is black and 1 is white. Integers of 32 bits show the range of those of 16. */
static double decode(const struct texel_format *format, const uint8_t *texel,
                     struct texel_channel channel)
{
    uint32_t raw = read_bits(texel, channel);
    double largest = channel.bits == 32 ? UINT16_MAX : (1u << channel.bits) - 1;
    switch (format->encoding) {
    case ENCODING_SIGNED: {
        uint32_t sign = 1u << (channel.bits - 1);
        return ((double)(raw ^ sign) - sign + (largest + 1) / 2) / largest;
    }
    case ENCODING_FLOAT:
        return decode_float(raw, channel.bits);
    case ENCODING_SHARED_EXPONENT:
        return (double)raw * (1u << (texel[3] >> 3)) / (1 << 24);
    case ENCODING_EXTENDED_RANGE:
        return (raw - 384.0) / 510;
    default:
        return raw / largest;
    }
}

void texel_convert_row(const struct texel_format *format, const uint8_t *texels,
                       struct png_shape shape, uint8_t *samples)
{
    bool paired = format->encoding == ENCODING_SHARED_CHROMA;
    unsigned white = (1u << shape.bit_depth) - 1;
    for (size_t x = 0; x < shape.width; x++) {
        const uint8_t *texel = texels + (paired ? x / 2 : x) * format->size;
        for (int index = 0; index < (shape.is_grey ? 1 : 4); index++) {
            struct texel_channel channel = format->channels[index];
            if (paired && index == 1 && x % 2)
                channel.shift += 16;
            double value = channel.bits ? decode(format, texel, channel) : index == 3;
            /* Written so that a NaN is black. */
            unsigned sample = value >= 1  ? white
                              : value > 0 ? (unsigned)(value * 2 * white + 1) / 2
                                          : 0;
            if (shape.bit_depth == 16)
                *samples++ = (uint8_t)(sample >> 8);
            *samples++ = (uint8_t)sample;
        }
    }
}
