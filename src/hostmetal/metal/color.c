#include "metal/color.h"

#include <math.h>

#include "metal/texel.h"

/* Extended range: 10 bits, of which these two codes are 0 and 1. */
enum {
    XR_ZERO = 384,
    XR_ONE = 894,
    XR_MAX = 1023
};

enum {
    RED,
    GREEN,
    BLUE,
    ALPHA
};

/* Which channel each stored one is, from the lowest bit up, as the format's name lists them. */
static const uint8_t *channel_order(const struct format *format)
{
    static const uint8_t rgba[] = {RED, GREEN, BLUE, ALPHA}, bgra[] = {BLUE, GREEN, RED, ALPHA},
                         abgr[] = {ALPHA, BLUE, GREEN, RED};
    return format->name[0] == 'A' ? abgr : format->name[0] == 'B' ? bgra : rgba;
}

static bool is_extended(const struct format *format)
{
    return format->value >= MTLPixelFormatBGRA10_XR && format->value <= MTLPixelFormatBGR10_XR_sRGB;
}

static bool is_extended_srgb(const struct format *format, size_t channel)
{
    return channel != ALPHA && (format->value == MTLPixelFormatBGRA10_XR_sRGB ||
                                format->value == MTLPixelFormatBGR10_XR_sRGB);
}

static double largest_code(unsigned bits)
{
    return (double)((UINT64_C(1) << bits) - 1);
}

/* NaN gives 0. */
static double clamp(double value, double least, double most)
{
    return value > most ? most : value >= least ? value : isnan(value) ? 0 : least;
}

static double from_extended(const struct format *format, size_t i, double code)
{
    if (format->bits[i] == 2)
        return 1;
    const double value = (floor(ldexp(code, 10 - format->bits[i])) - XR_ZERO) / (XR_ONE - XR_ZERO);
    return is_extended_srgb(format, i) ? copysign(srgb_to_linear(fabs(value)), value) : value;
}

static double to_extended(const struct format *format, size_t i, double value)
{
    if (format->bits[i] == 2)
        return 0;
    if (is_extended_srgb(format, i))
        value = fabs(value) <= 0.0031308
                    ? value * 12.92
                    : copysign(1.055 * pow(fabs(value), 1 / 2.4) - 0.055, value);
    return ldexp(round(clamp(value * (XR_ONE - XR_ZERO) + XR_ZERO, 0, XR_MAX)),
                 format->bits[i] - 10);
}

static double from_stored(const struct format *format, size_t i, double code)
{
    if (is_extended(format))
        return from_extended(format, i, code);
    if (format->encoding == ENCODING_UNORM || (format->encoding == ENCODING_SRGB && i == ALPHA))
        return code / largest_code(format->bits[i]);
    if (format->encoding == ENCODING_SNORM)
        return code / largest_code(format->bits[i] - 1);
    return format->encoding == ENCODING_SHARED_EXPONENT && i == ALPHA ? 1 : code;
}

static double to_float(double value, unsigned bits)
{
    if (bits == 32 || isnan(value))
        return value;
    if (bits == 16)
        return fabs(value) < 65520 ? value : copysign(INFINITY, value);
    return value == INFINITY ? value : clamp(value, 0, bits == 11 ? 65024 : 64512);
}

static double to_stored(const struct format *format, size_t i, double value)
{
    const unsigned bits = format->bits[i];
    switch (format->encoding) {
    case ENCODING_UINT:
        return trunc(clamp(value, 0, largest_code(bits)));
    case ENCODING_SINT:
        return trunc(clamp(value, -largest_code(bits - 1) - 1, largest_code(bits - 1)));
    case ENCODING_SNORM:
        return clamp(value, -1, 1) * largest_code(bits - 1);
    case ENCODING_FLOAT:
        return to_float(value, bits);
    case ENCODING_SHARED_EXPONENT:
        return clamp(value, 0, 65408);
    case ENCODING_SRGB:
        return clamp(value, 0, 1) * (i == ALPHA ? largest_code(bits) : 1);
    default:
        return is_extended(format) ? to_extended(format, i, value)
                                   : clamp(value, 0, 1) * largest_code(bits);
    }
}

struct rgba color_read(const struct format *format, const uint8_t *texel)
{
    const uint8_t *order = channel_order(format);
    const struct color stored = texel_decode(format, texel);
    struct rgba color = {{0, 0, 0, 1}};
    for (size_t i = 0; i < 4 && format->bits[i]; i++)
        color.channels[order[i]] = from_stored(format, i, stored.channels[i]);
    return color;
}

void color_write(const struct format *format, struct rgba color, uint8_t *texel)
{
    const uint8_t *order = channel_order(format);
    struct color stored = {0};
    for (size_t i = 0; i < 4 && format->bits[i]; i++)
        stored.channels[i] = to_stored(format, i, color.channels[order[i]]);
    texel_encode(format, stored, texel);
}
