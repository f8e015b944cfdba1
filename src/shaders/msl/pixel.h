/* Arithmetic on pixels, for both the engine and variants, so that the two give the same bits. It
 * has no loops, which would keep a variant from being vectorized. */
#ifndef SHADERS_MSL_PIXEL_H
#define SHADERS_MSL_PIXEL_H

#include "abi.h"

#define HM_PIXEL static inline __attribute__((always_inline, unused))

struct hm_color {
    float red, green, blue, alpha;
};

/* NaN gives `least`. */
HM_PIXEL float hm_clamp(float value, float least, float most)
{
    const float raised = value > least ? value : least;
    return raised < most ? raised : most;
}

HM_PIXEL float hm_lerp(float from, float to, float weight)
{
    return from + (to - from) * weight;
}

HM_PIXEL float hm_plane_at(struct hm_plane plane, float x, float y)
{
    return plane.start + plane.per_y * y + plane.per_x * x;
}

HM_PIXEL unsigned hm_layout_bytes(enum hm_layout layout)
{
    return layout == HM_R8 ? 1 : layout == HM_RG8 ? 2 : 4;
}

HM_PIXEL float hm_from_byte(unsigned word, unsigned byte)
{
    return (float)(int)(word >> 8 * byte & 255) * (1.0F / 255);
}

HM_PIXEL unsigned hm_to_byte(float value, unsigned byte)
{
    /* NOLINTNEXTLINE(bugprone-incorrect-roundings): the value is not negative. */
    return (unsigned)(int)(hm_clamp(value, 0, 1) * 255 + 0.5F) << 8 * byte;
}

HM_PIXEL struct hm_color hm_unpack(enum hm_layout layout, unsigned word)
{
    const struct hm_color color = {
        hm_from_byte(word, layout == HM_BGRA8 ? 2 : 0),
        layout >= HM_RG8 ? hm_from_byte(word, 1) : 0,
        layout >= HM_RGBA8 ? hm_from_byte(word, layout == HM_BGRA8 ? 0 : 2) : 0,
        layout >= HM_RGBA8 ? hm_from_byte(word, 3) : 1,
    };
    return color;
}

HM_PIXEL unsigned hm_pack(enum hm_layout layout, struct hm_color color)
{
    return hm_to_byte(color.red, layout == HM_BGRA8 ? 2 : 0) | hm_to_byte(color.green, 1) |
           hm_to_byte(color.blue, layout == HM_BGRA8 ? 0 : 2) | hm_to_byte(color.alpha, 3);
}

/* A position in texels, kept where its floor fits an int. */
HM_PIXEL float hm_texel_position(float coordinate, float scale, int is_linear)
{
    return hm_clamp(coordinate * scale - (is_linear ? 0.5F : 0), -0x1p30F, 0x1p30F);
}

/* One channel of the three colours that a blend has, and their alphas. */
struct hm_blend_terms {
    float source, destination, constant;
};

HM_PIXEL float hm_blend_factor(unsigned factor, struct hm_blend_terms channel,
                               struct hm_blend_terms alpha, int is_alpha)
{
    enum {
        SATURATED = 10
    };
    if (factor == SATURATED)
        return is_alpha                               ? 1
               : alpha.source < 1 - alpha.destination ? alpha.source
                                                      : 1 - alpha.destination;
    /* The others come in pairs: a term, and one minus the term. */
    const unsigned code = factor > SATURATED ? factor - 1 : factor, pair = code / 2;
    const float term = pair == 0   ? 0
                       : pair == 1 ? channel.source
                       : pair == 2 ? alpha.source
                       : pair == 3 ? channel.destination
                       : pair == 4 ? alpha.destination
                       : pair == 5 ? channel.constant
                                   : alpha.constant;
    return code % 2 ? 1 - term : term;
}

HM_PIXEL float hm_blend_channel(struct hm_blend blend, unsigned mask_bit,
                                struct hm_blend_terms channel, struct hm_blend_terms alpha)
{
    if (!(blend.write_mask & mask_bit))
        return channel.destination;
    if (!blend.is_enabled)
        return channel.source;
    const int is_alpha = mask_bit == 1;
    const struct hm_equation equation = is_alpha ? blend.alpha : blend.color;
    /* A factor of zero drops even an infinite term. */
    const float source =
        equation.source
            ? channel.source * hm_blend_factor(equation.source, channel, alpha, is_alpha)
            : 0;
    const float destination =
        equation.destination
            ? channel.destination * hm_blend_factor(equation.destination, channel, alpha, is_alpha)
            : 0;
    const int source_is_less = channel.source < channel.destination;
    switch (equation.operation) {
    case 0:
        return source + destination;
    case 1:
        return source - destination;
    case 2:
        return destination - source;
    case 3:
        return source_is_less ? channel.source : channel.destination;
    default:
        return source_is_less ? channel.destination : channel.source;
    }
}

HM_PIXEL struct hm_color hm_clamp_color(struct hm_color color, float least, float most)
{
    const struct hm_color clamped = {
        hm_clamp(color.red, least, most), hm_clamp(color.green, least, most),
        hm_clamp(color.blue, least, most), hm_clamp(color.alpha, least, most)};
    return clamped;
}

HM_PIXEL struct hm_color hm_blend_colors(struct hm_blend blend, struct hm_color source,
                                         struct hm_color destination, struct hm_color constant)
{
    const struct hm_blend_terms red = {source.red, destination.red, constant.red},
                                green = {source.green, destination.green, constant.green},
                                blue = {source.blue, destination.blue, constant.blue},
                                alpha = {source.alpha, destination.alpha, constant.alpha};
    const struct hm_color result = {
        hm_blend_channel(blend, 8, red, alpha), hm_blend_channel(blend, 4, green, alpha),
        hm_blend_channel(blend, 2, blue, alpha), hm_blend_channel(blend, 1, alpha, alpha)};
    return result;
}

#endif
