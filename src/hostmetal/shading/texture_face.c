#include "shading/texture_face.h"

#include <math.h>
#include <string.h>

#include "metal/color.h"
#include "metal/texel.h"

static bool is_stencil_only(const struct format *format)
{
    return format->kind == FORMAT_STENCIL || format->kind == FORMAT_STENCIL_VIEW;
}

enum hm_scalar format_scalar(const struct format *format)
{
    if (format->kind != FORMAT_COLOR)
        return is_stencil_only(format) ? HM_UNSIGNED : HM_REAL;
    return format->encoding == ENCODING_UINT   ? HM_UNSIGNED
           : format->encoding == ENCODING_SINT ? HM_SIGNED
                                               : HM_REAL;
}

static size_t depth_bytes(const struct format *format)
{
    return format->kind == FORMAT_DEPTH ? format->bytes : format_stencil_offset(format);
}

static void decode_depth(const struct format *format, const uint8_t *texel, union hm_value *value)
{
    const size_t size = depth_bytes(format);
    *value = (union hm_value){.real = {0, 0, 0, 1}};
    memcpy(value, texel, size);
    if (size < 4)
        value->real[0] = (float)value->bits[0] / (size == 2 ? 65535.0F : 16777215.0F);
}

/* Two pixels share their red and their blue. */
static void decode_subsampled(const struct format *format, const uint8_t *pair, size_t which,
                              union hm_value *value)
{
    const size_t green = format->value == MTLPixelFormatBGRG422, blue = 1 - green;
    *value =
        (union hm_value){.real = {(float)pair[blue + 2] / 255, (float)pair[green + 2 * which] / 255,
                                  (float)pair[blue] / 255, 1}};
}

static void decode(const struct hm_format *opaque, const uint8_t *row, unsigned x,
                   union hm_value *value)
{
    const struct format *format = (const struct format *)opaque;
    const uint8_t *texel = row + (size_t)x / format->block_width * format->bytes;
    if (is_stencil_only(format)) {
        *value = (union hm_value){{texel[format_stencil_offset(format)], 0, 0, 1}};
    } else if (format->kind == FORMAT_SUBSAMPLED) {
        decode_subsampled(format, texel, x % 2, value);
    } else if (format->kind != FORMAT_COLOR) {
        decode_depth(format, texel, value);
    } else if (format_scalar(format) == HM_REAL) {
        const struct rgba color = color_read(format, texel);
        for (size_t i = 0; i < 4; i++)
            value->real[i] = (float)color.channels[i];
    } else {
        const struct color color = texel_decode(format, texel);
        for (size_t i = 0; i < 4; i++) {
            const uint32_t sign = format->bits[i] && format->encoding == ENCODING_SINT
                                      ? 1U << (format->bits[i] - 1)
                                      : 0;
            value->bits[i] = format->bits[i] ? ((uint32_t)color.channels[i] ^ sign) - sign : i == 3;
        }
    }
}

static void encode(const struct hm_format *opaque, uint8_t *row, unsigned x,
                   const union hm_value *value)
{
    const struct format *format = (const struct format *)opaque;
    const enum hm_scalar scalar = format_scalar(format);
    struct rgba color;
    for (size_t i = 0; i < 4; i++)
        color.channels[i] = scalar == HM_REAL     ? (double)value->real[i]
                            : scalar == HM_SIGNED ? (double)(int32_t)value->bits[i]
                                                  : (double)value->bits[i];
    color_write(format, color, row + (size_t)x * format->bytes);
}

static enum hm_layout layout_of(const struct format *format)
{
    switch (format->value) {
    case MTLPixelFormatR8Unorm:
        return HM_R8;
    case MTLPixelFormatRG8Unorm:
        return HM_RG8;
    case MTLPixelFormatRGBA8Unorm:
        return HM_RGBA8;
    case MTLPixelFormatBGRA8Unorm:
        return HM_BGRA8;
    default:
        return HM_OTHER_LAYOUT;
    }
}

static bool is_normalized(const struct format *format)
{
    if (format_has_depth(format))
        return depth_bytes(format) < 4;
    const bool is_extended =
        format->value >= MTLPixelFormatBGRA10_XR && format->value <= MTLPixelFormatBGR10_XR_sRGB;
    return !is_extended && format->encoding >= ENCODING_UNORM && format->encoding <= ENCODING_SNORM;
}

static struct hm_texture describe_format(const struct format *format)
{
    return (struct hm_texture){
        .format = (const struct hm_format *)format,
        .decode = decode,
        .encode = encode,
        .layout = layout_of(format),
        .scalar = format_scalar(format),
        .least = !is_normalized(format)               ? -INFINITY
                 : format->encoding == ENCODING_SNORM ? -1
                                                      : 0,
        .most = is_normalized(format) ? 1 : INFINITY,
        .has_alpha = format->value == MTLPixelFormatA8Unorm ||
                     (format->bits[3] && format->encoding != ENCODING_SHARED_EXPONENT),
        .level_count = 1,
        .layer_count = 1,
        .sample_count = 1,
    };
}

void describe_texture(const struct texture *texture, struct hm_texture *face)
{
    const struct shape *shape = &texture->shape;
    const MTLTextureSwizzleChannels swizzle = shape->swizzle, identity = default_shape().swizzle;
    *face = describe_format(texture->format);
    face->is_swizzled = memcmp(&swizzle, &identity, sizeof(swizzle)) != 0;
    memcpy(face->swizzle, &swizzle, sizeof(face->swizzle));
    face->dimensions = shape->type == MTLTextureType3D        ? 3
                       : shape->type <= MTLTextureType1DArray ? 1
                                                              : 2;
    face->is_cube = shape->type == MTLTextureTypeCube || shape->type == MTLTextureTypeCubeArray;
    face->level_count = (unsigned)shape->levels;
    face->layer_count = (unsigned)shape_slice_count(shape);
    face->sample_count = (unsigned)shape->samples;
    for (size_t i = 0; i < shape->levels; i++) {
        const struct pixels first = texture_level(texture, 0, i),
                            second = texture_level(texture, face->layer_count > 1, i);
        const MTLSize size = shape_level_extent(shape, i);
        face->levels[i] = (struct hm_level){
            first.bytes,         first.row_pitch,      (size_t)(second.bytes - first.bytes),
            first.image_pitch,   (unsigned)size.width, (unsigned)size.height,
            (unsigned)size.depth};
    }
}

void describe_attachment(struct texture_part part, struct hm_texture *face)
{
    const struct pixels pixels = texture_part_pixels(part);
    *face = describe_format(part.texture->format);
    face->levels[0] =
        (struct hm_level){pixels.bytes, pixels.row_pitch, .width = (unsigned)part.region.size.width,
                          .height = (unsigned)part.region.size.height, .depth = 1};
}

struct shader_aspect describe_aspect(struct texture_part part, bool is_stencil)
{
    const struct format *format = part.texture->format;
    const struct pixels pixels = texture_part_pixels(part);
    return (struct shader_aspect){pixels.bytes + (is_stencil ? format_stencil_offset(format) : 0),
                                  pixels.row_pitch, pixels.stride,
                                  is_stencil ? 1 : depth_bytes(format)};
}
