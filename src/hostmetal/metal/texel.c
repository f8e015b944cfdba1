#include "metal/texel.h"

#include <math.h>
#include <pthread.h>
#include <string.h>

/* Half floats, the 11- and 10-bit floats and the shared exponent all have these. */
enum {
    EXPONENT_BITS = 5,
    EXPONENT_BIAS = 15,
    EXPONENT_MAX = 31,
    SHARED_MANTISSA_BITS = 9
};

static double srgb_values[256];
static double srgb_limits[255]; /* The least linear value that encodes as more than the index. */

double srgb_to_linear(double value)
{
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static void fill_srgb_tables(void)
{
    for (int i = 0; i < 256; i++)
        srgb_values[i] = srgb_to_linear(i / 255.0);
    for (int i = 0; i < 255; i++)
        srgb_limits[i] = srgb_to_linear((i + 0.5) / 255.0);
}

static void need_srgb_tables(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_srgb_tables);
}

static uint32_t encode_srgb(double value)
{
    uint32_t code = 0;
    for (uint32_t step = 128; step; step /= 2)
        code += value >= srgb_limits[code + step - 1] ? step : 0;
    return code;
}

static int mantissa_bits(unsigned bits)
{
    return (int)bits - EXPONENT_BITS - (bits == 16);
}

static double decode_float(uint32_t code, unsigned bits)
{
    if (bits == 32) {
        float value;
        memcpy(&value, &code, sizeof(value));
        return value;
    }
    const int shift = mantissa_bits(bits), exponent = (int)(code >> shift) & EXPONENT_MAX;
    const uint32_t mantissa = code & ((1u << shift) - 1);
    const double size = exponent == EXPONENT_MAX ? (mantissa ? NAN : INFINITY)
                        : exponent ? ldexp(mantissa | 1u << shift, exponent - EXPONENT_BIAS - shift)
                                   : ldexp(mantissa, 1 - EXPONENT_BIAS - shift);
    return code >> 15 ? -size : size;
}

/* The value is in the range of such floats, or not finite. */
static uint32_t encode_float(double value, unsigned bits)
{
    if (bits == 32) {
        const float narrow = (float)value;
        uint32_t code;
        memcpy(&code, &narrow, sizeof(code));
        return code;
    }
    const int shift = mantissa_bits(bits);
    const uint32_t sign = bits == 16 && signbit(value) ? 1u << 15 : 0;
    if (!isfinite(value))
        return sign | (uint32_t)EXPONENT_MAX << shift | (isnan(value) ? 1u << (shift - 1) : 0);
    const int exponent = fabs(value) < 0x1p-14 ? 1 - EXPONENT_BIAS : ilogb(value);
    /* The leading one, or a carry from rounding, adds itself to the exponent. */
    return sign | (((uint32_t)(exponent + EXPONENT_BIAS - 1) << shift) +
                   (uint32_t)lrint(ldexp(fabs(value), shift - exponent)));
}

static uint32_t mask_of(unsigned bits)
{
    return (uint32_t)((UINT64_C(1) << bits) - 1);
}

static double decode_channel(const struct format *format, size_t channel, uint32_t code)
{
    const unsigned bits = format->bits[channel];
    const uint32_t most = mask_of(bits);
    switch (format->encoding) {
    case ENCODING_SRGB:
        return channel < 3 ? srgb_values[code] : code;
    case ENCODING_SNORM:
        return code <= most / 2 ? code : fmax((double)code - most - 1, -(double)(most >> 1));
    case ENCODING_FLOAT:
        return decode_float(code, bits);
    default:
        return code;
    }
}

static uint32_t encode_channel(const struct format *format, size_t channel, double value)
{
    if (format->encoding == ENCODING_SRGB && channel < 3)
        return encode_srgb(value);
    if (format->encoding == ENCODING_FLOAT)
        return encode_float(value, format->bits[channel]);
    return (uint32_t)lround(value) & mask_of(format->bits[channel]);
}

struct color texel_decode(const struct format *format, const uint8_t *texel)
{
    if (format->encoding == ENCODING_SRGB)
        need_srgb_tables();
    uint64_t words[2] = {0};
    memcpy(words, texel, format->bytes);
    struct color color = {0};
    for (size_t i = 0, at = 0; i < 4 && format->bits[i]; at += format->bits[i++])
        color.channels[i] = decode_channel(
            format, i, (uint32_t)(words[at / 64] >> at % 64) & mask_of(format->bits[i]));
    for (size_t i = 0; i < 3 && format->encoding == ENCODING_SHARED_EXPONENT; i++)
        color.channels[i] =
            ldexp(color.channels[i], (int)color.channels[3] - EXPONENT_BIAS - SHARED_MANTISSA_BITS);
    return color;
}

/* Replaces the channels by three mantissas and the least exponent that holds them. */
static void share_exponent(struct color *color)
{
    double *channels = color->channels;
    const double largest = fmax(channels[0], fmax(channels[1], channels[2]));
    int exponent = 0;
    while (lround(ldexp(largest, EXPONENT_BIAS + SHARED_MANTISSA_BITS - exponent)) >>
           SHARED_MANTISSA_BITS)
        exponent++;
    for (size_t i = 0; i < 3; i++)
        channels[i] = ldexp(channels[i], EXPONENT_BIAS + SHARED_MANTISSA_BITS - exponent);
    channels[3] = exponent;
}

void texel_encode(const struct format *format, struct color color, uint8_t *texel)
{
    if (format->encoding == ENCODING_SRGB)
        need_srgb_tables();
    if (format->encoding == ENCODING_SHARED_EXPONENT)
        share_exponent(&color);
    uint64_t words[2] = {0};
    for (size_t i = 0, at = 0; i < 4 && format->bits[i]; at += format->bits[i++])
        words[at / 64] |= (uint64_t)encode_channel(format, i, color.channels[i]) << at % 64;
    memcpy(texel, words, format->bytes);
}
