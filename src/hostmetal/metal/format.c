#include "metal/format.h"

#define ROW(id, ...)                                                                               \
    [MTLPixelFormat##id] = &(const struct format)                                                  \
    {                                                                                              \
        .name = #id, .value = MTLPixelFormat##id, __VA_ARGS__                                      \
    }
#define COLOR(format, number, size, ...)                                                           \
    ROW(format, .kind = FORMAT_COLOR, .encoding = ENCODING_##number, .bytes = (size),              \
        .block_width = 1, .block_height = 1, .bits = {__VA_ARGS__})
#define COMPRESSED(format, size, width, height, base)                                              \
    ROW(format, .kind = FORMAT_COMPRESSED, .bytes = (size), .block_width = (width),                \
        .block_height = (height), .family = MTLPixelFormat##base)
#define DEPTH_OR_STENCIL(format, aspects, size, base)                                              \
    ROW(format, .kind = FORMAT_##aspects, .bytes = (size), .block_width = 1, .block_height = 1,    \
        .family = MTLPixelFormat##base)

static const struct format *const formats[] = {
    COLOR(A8Unorm, UNORM, 1, 8, 0, 0, 0),
    COLOR(R8Unorm, UNORM, 1, 8, 0, 0, 0),
    COLOR(R8Unorm_sRGB, SRGB, 1, 8, 0, 0, 0),
    COLOR(R8Snorm, SNORM, 1, 8, 0, 0, 0),
    COLOR(R8Uint, UINT, 1, 8, 0, 0, 0),
    COLOR(R8Sint, SINT, 1, 8, 0, 0, 0),
    COLOR(R16Unorm, UNORM, 2, 16, 0, 0, 0),
    COLOR(R16Snorm, SNORM, 2, 16, 0, 0, 0),
    COLOR(R16Uint, UINT, 2, 16, 0, 0, 0),
    COLOR(R16Sint, SINT, 2, 16, 0, 0, 0),
    COLOR(R16Float, FLOAT, 2, 16, 0, 0, 0),
    COLOR(RG8Unorm, UNORM, 2, 8, 8, 0, 0),
    COLOR(RG8Unorm_sRGB, SRGB, 2, 8, 8, 0, 0),
    COLOR(RG8Snorm, SNORM, 2, 8, 8, 0, 0),
    COLOR(RG8Uint, UINT, 2, 8, 8, 0, 0),
    COLOR(RG8Sint, SINT, 2, 8, 8, 0, 0),
    COLOR(B5G6R5Unorm, UNORM, 2, 5, 6, 5, 0),
    COLOR(A1BGR5Unorm, UNORM, 2, 1, 5, 5, 5),
    COLOR(ABGR4Unorm, UNORM, 2, 4, 4, 4, 4),
    COLOR(BGR5A1Unorm, UNORM, 2, 5, 5, 5, 1),
    COLOR(R32Uint, UINT, 4, 32, 0, 0, 0),
    COLOR(R32Sint, SINT, 4, 32, 0, 0, 0),
    COLOR(R32Float, FLOAT, 4, 32, 0, 0, 0),
    COLOR(RG16Unorm, UNORM, 4, 16, 16, 0, 0),
    COLOR(RG16Snorm, SNORM, 4, 16, 16, 0, 0),
    COLOR(RG16Uint, UINT, 4, 16, 16, 0, 0),
    COLOR(RG16Sint, SINT, 4, 16, 16, 0, 0),
    COLOR(RG16Float, FLOAT, 4, 16, 16, 0, 0),
    COLOR(RGBA8Unorm, UNORM, 4, 8, 8, 8, 8),
    COLOR(RGBA8Unorm_sRGB, SRGB, 4, 8, 8, 8, 8),
    COLOR(RGBA8Snorm, SNORM, 4, 8, 8, 8, 8),
    COLOR(RGBA8Uint, UINT, 4, 8, 8, 8, 8),
    COLOR(RGBA8Sint, SINT, 4, 8, 8, 8, 8),
    COLOR(BGRA8Unorm, UNORM, 4, 8, 8, 8, 8),
    COLOR(BGRA8Unorm_sRGB, SRGB, 4, 8, 8, 8, 8),
    COLOR(RGB10A2Unorm, UNORM, 4, 10, 10, 10, 2),
    COLOR(RGB10A2Uint, UINT, 4, 10, 10, 10, 2),
    COLOR(RG11B10Float, FLOAT, 4, 11, 11, 10, 0),
    COLOR(RGB9E5Float, SHARED_EXPONENT, 4, 9, 9, 9, 5),
    COLOR(BGR10A2Unorm, UNORM, 4, 10, 10, 10, 2),
    COLOR(RG32Uint, UINT, 8, 32, 32, 0, 0),
    COLOR(RG32Sint, SINT, 8, 32, 32, 0, 0),
    COLOR(RG32Float, FLOAT, 8, 32, 32, 0, 0),
    COLOR(RGBA16Unorm, UNORM, 8, 16, 16, 16, 16),
    COLOR(RGBA16Snorm, SNORM, 8, 16, 16, 16, 16),
    COLOR(RGBA16Uint, UINT, 8, 16, 16, 16, 16),
    COLOR(RGBA16Sint, SINT, 8, 16, 16, 16, 16),
    COLOR(RGBA16Float, FLOAT, 8, 16, 16, 16, 16),
    COLOR(RGBA32Uint, UINT, 16, 32, 32, 32, 32),
    COLOR(RGBA32Sint, SINT, 16, 32, 32, 32, 32),
    COLOR(RGBA32Float, FLOAT, 16, 32, 32, 32, 32),
    COMPRESSED(BC1_RGBA, 8, 4, 4, BC1_RGBA),
    COMPRESSED(BC1_RGBA_sRGB, 8, 4, 4, BC1_RGBA),
    COMPRESSED(BC2_RGBA, 16, 4, 4, BC2_RGBA),
    COMPRESSED(BC2_RGBA_sRGB, 16, 4, 4, BC2_RGBA),
    COMPRESSED(BC3_RGBA, 16, 4, 4, BC3_RGBA),
    COMPRESSED(BC3_RGBA_sRGB, 16, 4, 4, BC3_RGBA),
    COMPRESSED(BC4_RUnorm, 8, 4, 4, BC4_RUnorm),
    COMPRESSED(BC4_RSnorm, 8, 4, 4, BC4_RSnorm),
    COMPRESSED(BC5_RGUnorm, 16, 4, 4, BC5_RGUnorm),
    COMPRESSED(BC5_RGSnorm, 16, 4, 4, BC5_RGSnorm),
    COMPRESSED(BC6H_RGBFloat, 16, 4, 4, BC6H_RGBFloat),
    COMPRESSED(BC6H_RGBUfloat, 16, 4, 4, BC6H_RGBUfloat),
    COMPRESSED(BC7_RGBAUnorm, 16, 4, 4, BC7_RGBAUnorm),
    COMPRESSED(BC7_RGBAUnorm_sRGB, 16, 4, 4, BC7_RGBAUnorm),
    COMPRESSED(PVRTC_RGB_2BPP, 8, 8, 4, PVRTC_RGB_2BPP),
    COMPRESSED(PVRTC_RGB_2BPP_sRGB, 8, 8, 4, PVRTC_RGB_2BPP),
    COMPRESSED(PVRTC_RGB_4BPP, 8, 4, 4, PVRTC_RGB_4BPP),
    COMPRESSED(PVRTC_RGB_4BPP_sRGB, 8, 4, 4, PVRTC_RGB_4BPP),
    COMPRESSED(PVRTC_RGBA_2BPP, 8, 8, 4, PVRTC_RGBA_2BPP),
    COMPRESSED(PVRTC_RGBA_2BPP_sRGB, 8, 8, 4, PVRTC_RGBA_2BPP),
    COMPRESSED(PVRTC_RGBA_4BPP, 8, 4, 4, PVRTC_RGBA_4BPP),
    COMPRESSED(PVRTC_RGBA_4BPP_sRGB, 8, 4, 4, PVRTC_RGBA_4BPP),
    COMPRESSED(EAC_R11Unorm, 8, 4, 4, EAC_R11Unorm),
    COMPRESSED(EAC_R11Snorm, 8, 4, 4, EAC_R11Snorm),
    COMPRESSED(EAC_RG11Unorm, 16, 4, 4, EAC_RG11Unorm),
    COMPRESSED(EAC_RG11Snorm, 16, 4, 4, EAC_RG11Snorm),
    COMPRESSED(EAC_RGBA8, 16, 4, 4, EAC_RGBA8),
    COMPRESSED(EAC_RGBA8_sRGB, 16, 4, 4, EAC_RGBA8),
    COMPRESSED(ETC2_RGB8, 8, 4, 4, ETC2_RGB8),
    COMPRESSED(ETC2_RGB8_sRGB, 8, 4, 4, ETC2_RGB8),
    COMPRESSED(ETC2_RGB8A1, 8, 4, 4, ETC2_RGB8A1),
    COMPRESSED(ETC2_RGB8A1_sRGB, 8, 4, 4, ETC2_RGB8A1),
    COMPRESSED(ASTC_4x4_sRGB, 16, 4, 4, ASTC_4x4_LDR),
    COMPRESSED(ASTC_5x4_sRGB, 16, 5, 4, ASTC_5x4_LDR),
    COMPRESSED(ASTC_5x5_sRGB, 16, 5, 5, ASTC_5x5_LDR),
    COMPRESSED(ASTC_6x5_sRGB, 16, 6, 5, ASTC_6x5_LDR),
    COMPRESSED(ASTC_6x6_sRGB, 16, 6, 6, ASTC_6x6_LDR),
    COMPRESSED(ASTC_8x5_sRGB, 16, 8, 5, ASTC_8x5_LDR),
    COMPRESSED(ASTC_8x6_sRGB, 16, 8, 6, ASTC_8x6_LDR),
    COMPRESSED(ASTC_8x8_sRGB, 16, 8, 8, ASTC_8x8_LDR),
    COMPRESSED(ASTC_10x5_sRGB, 16, 10, 5, ASTC_10x5_LDR),
    COMPRESSED(ASTC_10x6_sRGB, 16, 10, 6, ASTC_10x6_LDR),
    COMPRESSED(ASTC_10x8_sRGB, 16, 10, 8, ASTC_10x8_LDR),
    COMPRESSED(ASTC_10x10_sRGB, 16, 10, 10, ASTC_10x10_LDR),
    COMPRESSED(ASTC_12x10_sRGB, 16, 12, 10, ASTC_12x10_LDR),
    COMPRESSED(ASTC_12x12_sRGB, 16, 12, 12, ASTC_12x12_LDR),
    COMPRESSED(ASTC_4x4_LDR, 16, 4, 4, ASTC_4x4_LDR),
    COMPRESSED(ASTC_5x4_LDR, 16, 5, 4, ASTC_5x4_LDR),
    COMPRESSED(ASTC_5x5_LDR, 16, 5, 5, ASTC_5x5_LDR),
    COMPRESSED(ASTC_6x5_LDR, 16, 6, 5, ASTC_6x5_LDR),
    COMPRESSED(ASTC_6x6_LDR, 16, 6, 6, ASTC_6x6_LDR),
    COMPRESSED(ASTC_8x5_LDR, 16, 8, 5, ASTC_8x5_LDR),
    COMPRESSED(ASTC_8x6_LDR, 16, 8, 6, ASTC_8x6_LDR),
    COMPRESSED(ASTC_8x8_LDR, 16, 8, 8, ASTC_8x8_LDR),
    COMPRESSED(ASTC_10x5_LDR, 16, 10, 5, ASTC_10x5_LDR),
    COMPRESSED(ASTC_10x6_LDR, 16, 10, 6, ASTC_10x6_LDR),
    COMPRESSED(ASTC_10x8_LDR, 16, 10, 8, ASTC_10x8_LDR),
    COMPRESSED(ASTC_10x10_LDR, 16, 10, 10, ASTC_10x10_LDR),
    COMPRESSED(ASTC_12x10_LDR, 16, 12, 10, ASTC_12x10_LDR),
    COMPRESSED(ASTC_12x12_LDR, 16, 12, 12, ASTC_12x12_LDR),
    COMPRESSED(ASTC_4x4_HDR, 16, 4, 4, ASTC_4x4_HDR),
    COMPRESSED(ASTC_5x4_HDR, 16, 5, 4, ASTC_5x4_HDR),
    COMPRESSED(ASTC_5x5_HDR, 16, 5, 5, ASTC_5x5_HDR),
    COMPRESSED(ASTC_6x5_HDR, 16, 6, 5, ASTC_6x5_HDR),
    COMPRESSED(ASTC_6x6_HDR, 16, 6, 6, ASTC_6x6_HDR),
    COMPRESSED(ASTC_8x5_HDR, 16, 8, 5, ASTC_8x5_HDR),
    COMPRESSED(ASTC_8x6_HDR, 16, 8, 6, ASTC_8x6_HDR),
    COMPRESSED(ASTC_8x8_HDR, 16, 8, 8, ASTC_8x8_HDR),
    COMPRESSED(ASTC_10x5_HDR, 16, 10, 5, ASTC_10x5_HDR),
    COMPRESSED(ASTC_10x6_HDR, 16, 10, 6, ASTC_10x6_HDR),
    COMPRESSED(ASTC_10x8_HDR, 16, 10, 8, ASTC_10x8_HDR),
    COMPRESSED(ASTC_10x10_HDR, 16, 10, 10, ASTC_10x10_HDR),
    COMPRESSED(ASTC_12x10_HDR, 16, 12, 10, ASTC_12x10_HDR),
    COMPRESSED(ASTC_12x12_HDR, 16, 12, 12, ASTC_12x12_HDR),
    ROW(GBGR422, .kind = FORMAT_SUBSAMPLED, .bytes = 4, .block_width = 2, .block_height = 1),
    ROW(BGRG422, .kind = FORMAT_SUBSAMPLED, .bytes = 4, .block_width = 2, .block_height = 1),
    DEPTH_OR_STENCIL(Depth16Unorm, DEPTH, 2, Depth16Unorm),
    DEPTH_OR_STENCIL(Depth32Float, DEPTH, 4, Depth32Float),
    DEPTH_OR_STENCIL(Stencil8, STENCIL, 1, Stencil8),
    DEPTH_OR_STENCIL(Depth24Unorm_Stencil8, DEPTH_STENCIL, 4, Depth24Unorm_Stencil8),
    DEPTH_OR_STENCIL(Depth32Float_Stencil8, DEPTH_STENCIL, 8, Depth32Float_Stencil8),
    DEPTH_OR_STENCIL(X32_Stencil8, STENCIL_VIEW, 8, Depth32Float_Stencil8),
    DEPTH_OR_STENCIL(X24_Stencil8, STENCIL_VIEW, 4, Depth24Unorm_Stencil8),
    COLOR(BGRA10_XR, UNORM, 8, 16, 16, 16, 16),
    COLOR(BGRA10_XR_sRGB, UNORM, 8, 16, 16, 16, 16),
    COLOR(BGR10_XR, UNORM, 4, 10, 10, 10, 2),
    COLOR(BGR10_XR_sRGB, UNORM, 4, 10, 10, 10, 2),
};

const struct format *format_find(MTLPixelFormat value)
{
    return value < sizeof(formats) / sizeof(*formats) ? formats[value] : NULL;
}

const struct format *require_format(struct call call, MTLPixelFormat value)
{
    const struct format *format = format_find(value);
    return REQUIRE(call, format, "%lu is not a valid pixel format", value) ? format : NULL;
}

bool format_is_filterable(const struct format *format)
{
    return format->kind == FORMAT_COLOR && format->encoding != ENCODING_UINT &&
           format->encoding != ENCODING_SINT;
}

bool format_has_depth(const struct format *format)
{
    return format->kind == FORMAT_DEPTH || format->kind == FORMAT_DEPTH_STENCIL;
}

bool format_has_stencil(const struct format *format)
{
    return format->kind >= FORMAT_STENCIL;
}

size_t format_stencil_offset(const struct format *format)
{
    return format->bytes == 8 ? 4 : format->bytes - 1u;
}

bool formats_are_compatible(const struct format *first, const struct format *second)
{
    if (first->kind == FORMAT_COLOR && second->kind == FORMAT_COLOR)
        return first->bytes == second->bytes;
    return first == second || (first->family && first->family == second->family);
}

/* An uncompressed sRGB format has the value after its linear twin's. */
static MTLPixelFormat without_srgb(const struct format *format)
{
    if (format->kind == FORMAT_COMPRESSED)
        return format->family;
    return format->encoding == ENCODING_SRGB ? format->value - 1 : format->value;
}

bool formats_differ_only_in_srgb(const struct format *first, const struct format *second)
{
    return without_srgb(first) == without_srgb(second);
}
