#include "core/format.h"

#include "util/numbers.h"

#define SWIZZLE(r, g, b, a)                                                                        \
    {                                                                                              \
        VKMTL_SWIZZLE_##r, VKMTL_SWIZZLE_##g, VKMTL_SWIZZLE_##b, VKMTL_SWIZZLE_##a                 \
    }
static const vkmtl_swizzle_channels bgra = SWIZZLE(BLUE, GREEN, RED, ALPHA);
static const vkmtl_swizzle_channels gbar = SWIZZLE(GREEN, BLUE, ALPHA, RED);
static const vkmtl_swizzle_channels abgr = SWIZZLE(ALPHA, BLUE, GREEN, RED);

#define ROW(vk, mtl, KIND, bytes, width, height, ...)                                              \
    {                                                                                              \
        VK_FORMAT_##vk, VKMTL_PIXEL_FORMAT_##mtl, FORMAT_##KIND, bytes, width, height, __VA_ARGS__ \
    }
#define CODE(text) VKMTL_FOURCC text
#define COLOR(vk, mtl, bytes) ROW(vk, mtl, COLOR, bytes, 1, 1, .plane_count = 1)
#define SURFACE(vk, mtl, bytes, code) ROW(vk, mtl, COLOR, bytes, 1, 1, 1, .fourcc = CODE(code))
#define SWIZZLED(vk, mtl, bytes, order) ROW(vk, mtl, COLOR, bytes, 1, 1, 1, .swizzle = &(order))
#define DEPTH(vk, mtl, KIND, bytes) ROW(vk, mtl, KIND, bytes, 1, 1, .plane_count = 1)
#define BLOCK(vk, mtl, bytes, width, height)                                                       \
    ROW(vk, mtl, COMPRESSED, bytes, width, height, .plane_count = 1)
#define ASTC(w, h)                                                                                 \
    BLOCK(ASTC_##w##x##h##_UNORM_BLOCK, ASTC_##w##X##h##_LDR, 16, w, h),                           \
        BLOCK(ASTC_##w##x##h##_SRGB_BLOCK, ASTC_##w##X##h##_SRGB, 16, w, h),                       \
        BLOCK(ASTC_##w##x##h##_SFLOAT_BLOCK, ASTC_##w##X##h##_HDR, 16, w, h)
#define PLANAR(vk, planes, width, height, y, c, code)                                              \
    ROW(vk, INVALID, PLANAR, 0, width, height, planes, CODE(code), NULL, VK_FORMAT_##y,            \
        VK_FORMAT_##c)
#define NONE (0, 0, 0, 0)

/* Searched from the top, so the formats that programs share every frame come first. */
/* clang-format off */
static const struct format formats[] = {
    SURFACE(R8_UNORM, R8_UNORM, 1, ('L', '0', '0', '8')),
    SURFACE(R8G8_UNORM, RG8_UNORM, 2, ('2', 'C', '0', '8')),
    SURFACE(B8G8R8A8_UNORM, BGRA8_UNORM, 4, ('B', 'G', 'R', 'A')),
    SURFACE(R8G8B8A8_UNORM, RGBA8_UNORM, 4, ('R', 'G', 'B', 'A')),
    SURFACE(B8G8R8A8_SRGB, BGRA8_UNORM_SRGB, 4, ('B', 'G', 'R', 'A')),
    SURFACE(R8G8B8A8_SRGB, RGBA8_UNORM_SRGB, 4, ('R', 'G', 'B', 'A')),
    SURFACE(R16_UNORM, R16_UNORM, 2, ('L', '0', '1', '6')),
    SURFACE(R16G16_UNORM, RG16_UNORM, 4, ('2', 'C', '1', '6')),
    SURFACE(R16G16B16A16_SFLOAT, RGBA16_FLOAT, 8, ('R', 'G', 'h', 'A')),
    SURFACE(R16G16B16A16_UNORM, RGBA16_UNORM, 8, ('l', '6', '4', 'r')),
    SURFACE(A2R10G10B10_UNORM_PACK32, BGR10A2_UNORM, 4, ('l', '1', '0', 'r')),
    SURFACE(A8B8G8R8_UNORM_PACK32, RGBA8_UNORM, 4, ('R', 'G', 'B', 'A')),
    SURFACE(A8B8G8R8_SRGB_PACK32, RGBA8_UNORM_SRGB, 4, ('R', 'G', 'B', 'A')),
    SURFACE(R8_SRGB, R8_UNORM_SRGB, 1, ('L', '0', '0', '8')),
    SURFACE(R8G8_SRGB, RG8_UNORM_SRGB, 2, ('2', 'C', '0', '8')),
    SURFACE(R16_SFLOAT, R16_FLOAT, 2, ('L', '0', '0', 'h')),
    SURFACE(R16G16_SFLOAT, RG16_FLOAT, 4, ('2', 'C', '0', 'h')),
    SURFACE(R32_SFLOAT, R32_FLOAT, 4, ('L', '0', '0', 'f')),
    SURFACE(R32G32_SFLOAT, RG32_FLOAT, 8, ('2', 'C', '0', 'f')),
    SURFACE(R32G32B32A32_SFLOAT, RGBA32_FLOAT, 16, ('R', 'G', 'f', 'A')),
    SURFACE(R5G6B5_UNORM_PACK16, B5G6R5_UNORM, 2, ('L', '5', '6', '5')),
    SURFACE(R5G5B5A1_UNORM_PACK16, A1BGR5_UNORM, 2, ('5', '5', '5', '1')),
    SURFACE(A1R5G5B5_UNORM_PACK16, BGR5A1_UNORM, 2, ('L', '5', '5', '5')),
    SURFACE(R10X6_UNORM_PACK16, R16_UNORM, 2, ('L', '0', '1', '0')),
    SURFACE(R12X4_UNORM_PACK16, R16_UNORM, 2, ('L', '0', '1', '6')),
    SURFACE(R10X6G10X6_UNORM_2PACK16, RG16_UNORM, 4, ('2', 'C', '1', '6')),
    SURFACE(R12X4G12X4_UNORM_2PACK16, RG16_UNORM, 4, ('2', 'C', '1', '6')),
    SURFACE(R10X6G10X6B10X6A10X6_UNORM_4PACK16, RGBA16_UNORM, 8, ('l', '6', '4', 'r')),
    SURFACE(R12X4G12X4B12X4A12X4_UNORM_4PACK16, RGBA16_UNORM, 8, ('l', '6', '4', 'r')),

    PLANAR(G8_B8R8_2PLANE_420_UNORM, 2, 2, 2, R8_UNORM, R8G8_UNORM, ('4', '2', '0', 'v')),
    PLANAR(G8_B8R8_2PLANE_422_UNORM, 2, 2, 1, R8_UNORM, R8G8_UNORM, ('4', '2', '2', 'v')),
    PLANAR(G8_B8R8_2PLANE_444_UNORM, 2, 1, 1, R8_UNORM, R8G8_UNORM, ('4', '4', '4', 'v')),
    PLANAR(G8_B8_R8_3PLANE_420_UNORM, 3, 2, 2, R8_UNORM, R8_UNORM, ('y', '4', '2', '0')),
    PLANAR(G8_B8_R8_3PLANE_422_UNORM, 3, 2, 1, R8_UNORM, R8_UNORM, NONE),
    PLANAR(G8_B8_R8_3PLANE_444_UNORM, 3, 1, 1, R8_UNORM, R8_UNORM, NONE),
    PLANAR(G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16, 2, 2, 2, R16_UNORM, R16G16_UNORM, ('x', '4', '2', '0')),
    PLANAR(G10X6_B10X6R10X6_2PLANE_422_UNORM_3PACK16, 2, 2, 1, R16_UNORM, R16G16_UNORM, ('x', '4', '2', '2')),
    PLANAR(G10X6_B10X6R10X6_2PLANE_444_UNORM_3PACK16, 2, 1, 1, R16_UNORM, R16G16_UNORM, ('x', '4', '4', '4')),
    PLANAR(G10X6_B10X6_R10X6_3PLANE_420_UNORM_3PACK16, 3, 2, 2, R16_UNORM, R16_UNORM, NONE),
    PLANAR(G10X6_B10X6_R10X6_3PLANE_422_UNORM_3PACK16, 3, 2, 1, R16_UNORM, R16_UNORM, NONE),
    PLANAR(G10X6_B10X6_R10X6_3PLANE_444_UNORM_3PACK16, 3, 1, 1, R16_UNORM, R16_UNORM, NONE),
    PLANAR(G12X4_B12X4R12X4_2PLANE_420_UNORM_3PACK16, 2, 2, 2, R16_UNORM, R16G16_UNORM, NONE),
    PLANAR(G12X4_B12X4R12X4_2PLANE_422_UNORM_3PACK16, 2, 2, 1, R16_UNORM, R16G16_UNORM, ('s', 'v', '2', '2')),
    PLANAR(G12X4_B12X4R12X4_2PLANE_444_UNORM_3PACK16, 2, 1, 1, R16_UNORM, R16G16_UNORM, ('s', 'v', '4', '4')),
    PLANAR(G12X4_B12X4_R12X4_3PLANE_420_UNORM_3PACK16, 3, 2, 2, R16_UNORM, R16_UNORM, NONE),
    PLANAR(G12X4_B12X4_R12X4_3PLANE_422_UNORM_3PACK16, 3, 2, 1, R16_UNORM, R16_UNORM, NONE),
    PLANAR(G12X4_B12X4_R12X4_3PLANE_444_UNORM_3PACK16, 3, 1, 1, R16_UNORM, R16_UNORM, NONE),
    PLANAR(G16_B16R16_2PLANE_420_UNORM, 2, 2, 2, R16_UNORM, R16G16_UNORM, NONE),
    PLANAR(G16_B16R16_2PLANE_422_UNORM, 2, 2, 1, R16_UNORM, R16G16_UNORM, ('s', 'v', '2', '2')),
    PLANAR(G16_B16R16_2PLANE_444_UNORM, 2, 1, 1, R16_UNORM, R16G16_UNORM, ('s', 'v', '4', '4')),
    PLANAR(G16_B16_R16_3PLANE_420_UNORM, 3, 2, 2, R16_UNORM, R16_UNORM, NONE),
    PLANAR(G16_B16_R16_3PLANE_422_UNORM, 3, 2, 1, R16_UNORM, R16_UNORM, NONE),
    PLANAR(G16_B16_R16_3PLANE_444_UNORM, 3, 1, 1, R16_UNORM, R16_UNORM, NONE),
    ROW(G8B8G8R8_422_UNORM, GBGR422, PACKED_422, 4, 2, 1, 1, .fourcc = CODE(('y', 'u', 'v', 's'))),
    ROW(B8G8R8G8_422_UNORM, BGRG422, PACKED_422, 4, 2, 1, 1, .fourcc = CODE(('2', 'v', 'u', 'y'))),

    DEPTH(D16_UNORM, DEPTH16_UNORM, DEPTH, 2),
    DEPTH(D32_SFLOAT, DEPTH32_FLOAT, DEPTH, 4),
    DEPTH(S8_UINT, STENCIL8, STENCIL, 1),
    DEPTH(D24_UNORM_S8_UINT, DEPTH24_UNORM_STENCIL8, DEPTH_STENCIL, 4),
    DEPTH(D32_SFLOAT_S8_UINT, DEPTH32_FLOAT_STENCIL8, DEPTH_STENCIL, 4),

    COLOR(A8_UNORM, A8_UNORM, 1),
    COLOR(R8_SNORM, R8_SNORM, 1),
    COLOR(R8_UINT, R8_UINT, 1),
    COLOR(R8_SINT, R8_SINT, 1),
    COLOR(R8G8_SNORM, RG8_SNORM, 2),
    COLOR(R8G8_UINT, RG8_UINT, 2),
    COLOR(R8G8_SINT, RG8_SINT, 2),
    COLOR(R8G8B8A8_SNORM, RGBA8_SNORM, 4),
    COLOR(R8G8B8A8_UINT, RGBA8_UINT, 4),
    COLOR(R8G8B8A8_SINT, RGBA8_SINT, 4),
    COLOR(A8B8G8R8_SNORM_PACK32, RGBA8_SNORM, 4),
    COLOR(A8B8G8R8_UINT_PACK32, RGBA8_UINT, 4),
    COLOR(A8B8G8R8_SINT_PACK32, RGBA8_SINT, 4),
    COLOR(A2B10G10R10_UNORM_PACK32, RGB10A2_UNORM, 4),
    COLOR(A2B10G10R10_UINT_PACK32, RGB10A2_UINT, 4),
    COLOR(R16_SNORM, R16_SNORM, 2),
    COLOR(R16_UINT, R16_UINT, 2),
    COLOR(R16_SINT, R16_SINT, 2),
    COLOR(R16G16_SNORM, RG16_SNORM, 4),
    COLOR(R16G16_UINT, RG16_UINT, 4),
    COLOR(R16G16_SINT, RG16_SINT, 4),
    COLOR(R16G16B16A16_SNORM, RGBA16_SNORM, 8),
    COLOR(R16G16B16A16_UINT, RGBA16_UINT, 8),
    COLOR(R16G16B16A16_SINT, RGBA16_SINT, 8),
    COLOR(R32_UINT, R32_UINT, 4),
    COLOR(R32_SINT, R32_SINT, 4),
    COLOR(R32G32_UINT, RG32_UINT, 8),
    COLOR(R32G32_SINT, RG32_SINT, 8),
    COLOR(R32G32B32A32_UINT, RGBA32_UINT, 16),
    COLOR(R32G32B32A32_SINT, RGBA32_SINT, 16),
    COLOR(B10G11R11_UFLOAT_PACK32, RG11B10_FLOAT, 4),
    COLOR(E5B9G9R9_UFLOAT_PACK32, RGB9E5_FLOAT, 4),
    COLOR(R4G4B4A4_UNORM_PACK16, ABGR4_UNORM, 2),

    SWIZZLED(B4G4R4A4_UNORM_PACK16, ABGR4_UNORM, 2, bgra),
    SWIZZLED(A4R4G4B4_UNORM_PACK16, ABGR4_UNORM, 2, gbar),
    SWIZZLED(A4B4G4R4_UNORM_PACK16, ABGR4_UNORM, 2, abgr),
    SWIZZLED(B5G6R5_UNORM_PACK16, B5G6R5_UNORM, 2, bgra),
    SWIZZLED(B5G5R5A1_UNORM_PACK16, A1BGR5_UNORM, 2, bgra),
    SWIZZLED(A1B5G5R5_UNORM_PACK16, BGR5A1_UNORM, 2, bgra),
    SWIZZLED(B8G8R8A8_SNORM, RGBA8_SNORM, 4, bgra),
    SWIZZLED(B8G8R8A8_UINT, RGBA8_UINT, 4, bgra),
    SWIZZLED(B8G8R8A8_SINT, RGBA8_SINT, 4, bgra),

    BLOCK(BC1_RGBA_UNORM_BLOCK, BC1_RGBA, 8, 4, 4),
    BLOCK(BC1_RGBA_SRGB_BLOCK, BC1_RGBA_SRGB, 8, 4, 4),
    BLOCK(BC1_RGB_UNORM_BLOCK, BC1_RGBA, 8, 4, 4),
    BLOCK(BC1_RGB_SRGB_BLOCK, BC1_RGBA_SRGB, 8, 4, 4),
    BLOCK(BC2_UNORM_BLOCK, BC2_RGBA, 16, 4, 4),
    BLOCK(BC2_SRGB_BLOCK, BC2_RGBA_SRGB, 16, 4, 4),
    BLOCK(BC3_UNORM_BLOCK, BC3_RGBA, 16, 4, 4),
    BLOCK(BC3_SRGB_BLOCK, BC3_RGBA_SRGB, 16, 4, 4),
    BLOCK(BC4_UNORM_BLOCK, BC4_R_UNORM, 8, 4, 4),
    BLOCK(BC4_SNORM_BLOCK, BC4_R_SNORM, 8, 4, 4),
    BLOCK(BC5_UNORM_BLOCK, BC5_RG_UNORM, 16, 4, 4),
    BLOCK(BC5_SNORM_BLOCK, BC5_RG_SNORM, 16, 4, 4),
    BLOCK(BC6H_UFLOAT_BLOCK, BC6H_RGB_UFLOAT, 16, 4, 4),
    BLOCK(BC6H_SFLOAT_BLOCK, BC6H_RGB_FLOAT, 16, 4, 4),
    BLOCK(BC7_UNORM_BLOCK, BC7_RGBA_UNORM, 16, 4, 4),
    BLOCK(BC7_SRGB_BLOCK, BC7_RGBA_UNORM_SRGB, 16, 4, 4),
    BLOCK(ETC2_R8G8B8_UNORM_BLOCK, ETC2_RGB8, 8, 4, 4),
    BLOCK(ETC2_R8G8B8_SRGB_BLOCK, ETC2_RGB8_SRGB, 8, 4, 4),
    BLOCK(ETC2_R8G8B8A1_UNORM_BLOCK, ETC2_RGB8A1, 8, 4, 4),
    BLOCK(ETC2_R8G8B8A1_SRGB_BLOCK, ETC2_RGB8A1_SRGB, 8, 4, 4),
    BLOCK(ETC2_R8G8B8A8_UNORM_BLOCK, EAC_RGBA8, 16, 4, 4),
    BLOCK(ETC2_R8G8B8A8_SRGB_BLOCK, EAC_RGBA8_SRGB, 16, 4, 4),
    BLOCK(EAC_R11_UNORM_BLOCK, EAC_R11_UNORM, 8, 4, 4),
    BLOCK(EAC_R11_SNORM_BLOCK, EAC_R11_SNORM, 8, 4, 4),
    BLOCK(EAC_R11G11_UNORM_BLOCK, EAC_RG11_UNORM, 16, 4, 4),
    BLOCK(EAC_R11G11_SNORM_BLOCK, EAC_RG11_SNORM, 16, 4, 4),
    BLOCK(PVRTC1_2BPP_UNORM_BLOCK_IMG, PVRTC_RGBA_2BPP, 8, 8, 4),
    BLOCK(PVRTC1_2BPP_SRGB_BLOCK_IMG, PVRTC_RGBA_2BPP_SRGB, 8, 8, 4),
    BLOCK(PVRTC1_4BPP_UNORM_BLOCK_IMG, PVRTC_RGBA_4BPP, 8, 4, 4),
    BLOCK(PVRTC1_4BPP_SRGB_BLOCK_IMG, PVRTC_RGBA_4BPP_SRGB, 8, 4, 4),
    ASTC(4, 4), ASTC(5, 4), ASTC(5, 5), ASTC(6, 5), ASTC(6, 6), ASTC(8, 5), ASTC(8, 6),
    ASTC(8, 8), ASTC(10, 5), ASTC(10, 6), ASTC(10, 8), ASTC(10, 10), ASTC(12, 10), ASTC(12, 12),
};
/* clang-format on */

const struct format *format_lookup(VkFormat vulkan)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (formats[i].vulkan == vulkan)
            return &formats[i];
    }
    return NULL;
}

const struct format *format_find(vkmtl_device *metal, VkFormat vulkan)
{
    const struct format *format = format_lookup(vulkan);
    return format && (format->kind == FORMAT_PLANAR ||
                      vkmtl_device_supports_pixel_format(metal, format->metal))
               ? format
               : NULL;
}

const struct format *format_of_metal(vkmtl_pixel_format metal)
{
    for (size_t i = 0; metal != VKMTL_PIXEL_FORMAT_INVALID && i < COUNT_OF(formats); i++) {
        if (formats[i].metal == metal)
            return &formats[i];
    }
    return NULL;
}

uint32_t format_plane_count(VkFormat vulkan)
{
    /* Vulkan 1.0 has no planar format, which spares most images the search. */
    const struct format *format =
        vulkan > VK_FORMAT_ASTC_12x12_SRGB_BLOCK ? format_lookup(vulkan) : NULL;
    return format ? format->plane_count : 1;
}

const struct format *format_of_plane(const struct format *format, uint32_t plane)
{
    if (format->kind != FORMAT_PLANAR)
        return format;
    return format_lookup(plane == 0 ? format->luma : format->chroma);
}

uint32_t format_part_count(const struct format *format)
{
    return format->kind == FORMAT_DEPTH_STENCIL ? 2 : format->plane_count;
}

struct part format_part(const struct format *format, uint32_t index)
{
    const struct format *own = format_of_plane(format, index);
    struct part part = {
        .aspect = VK_IMAGE_ASPECT_COLOR_BIT,
        .block_bytes = own->block_bytes,
        .block_width = own->block_width,
        .block_height = own->block_height,
        .width_divisor = 1,
        .height_divisor = 1,
    };
    if (format->kind == FORMAT_PLANAR) {
        part.aspect = (VkImageAspectFlagBits)(VK_IMAGE_ASPECT_PLANE_0_BIT << index);
        part.plane = index;
        part.width_divisor = index ? format->block_width : 1;
        part.height_divisor = index ? format->block_height : 1;
    } else if (format_has_depth_or_stencil(format)) {
        const bool is_stencil = format->kind == FORMAT_STENCIL || index == 1;
        part.aspect = is_stencil ? VK_IMAGE_ASPECT_STENCIL_BIT : VK_IMAGE_ASPECT_DEPTH_BIT;
        part.block_bytes = is_stencil ? 1 : format->block_bytes;
        if (format->kind == FORMAT_DEPTH_STENCIL)
            part.blit_option = is_stencil ? VKMTL_BLIT_OPTION_STENCIL_FROM_DEPTH_STENCIL
                                          : VKMTL_BLIT_OPTION_DEPTH_FROM_DEPTH_STENCIL;
    } else if (format->metal >= VKMTL_PIXEL_FORMAT_PVRTC_RGB_2BPP &&
               format->metal <= VKMTL_PIXEL_FORMAT_PVRTC_RGBA_4BPP_SRGB) {
        part.blit_option = VKMTL_BLIT_OPTION_ROW_LINEAR_PVRTC;
    }
    return part;
}

vkmtl_texture_usage_flags format_texture_usage(const struct format *format, VkImageUsageFlags usage,
                                               VkImageCreateFlags flags)
{
    const VkImageUsageFlags reads = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT |
                                    VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT |
                                    VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
    const VkImageUsageFlags renders =
        VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    /* Metal writes neither blocks nor through a swizzle. */
    const bool is_writable = format->kind == FORMAT_COLOR && !format->swizzle;
    vkmtl_texture_usage_flags metal = usage & reads ? VKMTL_TEXTURE_USAGE_SHADER_READ : 0;
    if ((usage & VK_IMAGE_USAGE_STORAGE_BIT) && is_writable)
        metal |= VKMTL_TEXTURE_USAGE_SHADER_WRITE;
    if ((usage & renders) && (is_writable || format_has_depth_or_stencil(format)))
        metal |= VKMTL_TEXTURE_USAGE_RENDER_TARGET;
    /* To Metal, no usage at all means every usage. */
    if (!metal)
        metal = VKMTL_TEXTURE_USAGE_SHADER_READ;
    /* Metal reads the stencil of a combined format through a view of another format. */
    if ((flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT) || format->kind == FORMAT_DEPTH_STENCIL)
        metal |= VKMTL_TEXTURE_USAGE_PIXEL_FORMAT_VIEW;
    return metal;
}
