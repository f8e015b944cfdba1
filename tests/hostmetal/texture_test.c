/* Textures and their views. */
#include <string.h>

#include "hostmetal/support.h"

#define FORMAT(name) VKMTL_PIXEL_FORMAT_##name
#define VIEW(texture, format, type, level, levels, slice, slices)                                  \
    vkmtl_texture_new_view(texture, format, VKMTL_TEXTURE_TYPE_##type,                             \
                           (vkmtl_range){level, levels}, (vkmtl_range){slice, slices}, NULL)

static size_t halved(size_t side, size_t level)
{
    return side >> level ? side >> level : 1;
}

static void expect_distinct_subresources(const vkmtl_texture_descriptor *shape, size_t slices)
{
    vkmtl_texture *texture = vkmtl_device_new_texture(device, shape);
    const size_t levels = vkmtl_texture_mipmap_level_count(texture);
    assert_int_equal(levels, halved(shape->mipmap_level_count, 0));
    for (size_t i = 0; levels && slices && i < 2 * slices * levels; i++) {
        const size_t level = i % levels, slice = i / levels % slices;
        const vkmtl_region region = {.size = {halved(shape->width, level),
                                              halved(shape->height, level),
                                              halved(shape->depth, level)}};
        const size_t row = 4 * region.size.width, image = row * region.size.height;
        uint8_t expected[2048], actual[2048];
        fill_pattern(expected, sizeof(expected), (uint32_t)(slice * levels + level));
        if (i < slices * levels) {
            vkmtl_texture_replace_region(texture, region, level, slice, expected, row, image);
        } else {
            vkmtl_texture_get_bytes(texture, actual, row, image, region, level, slice);
            assert_memory_equal(actual, expected, image * region.size.depth);
        }
    }
    vkmtl_release(texture);
}

TEST(every_level_and_slice_of_every_type_keeps_its_own_bytes)
{
    expect_distinct_subresources(SHAPED(1D_ARRAY, RGBA8, .width = 9, .array_length = 3), 3);
    expect_distinct_subresources(SHAPED(2D_ARRAY, RGBA8, .width = 13, .height = 5,
                                        .mipmap_level_count = 4, .array_length = 2),
                                 2);
    expect_distinct_subresources(SHAPED(CUBE_ARRAY, RGBA8, .width = 7, .height = 7,
                                        .mipmap_level_count = 3, .array_length = 2),
                                 12);
    expect_distinct_subresources(
        SHAPED(3D, RGBA8, .width = 3, .height = 5, .depth = 9, .mipmap_level_count = 4), 1);
}

TEST(every_format_that_the_bridge_calls_supported_exists_and_no_other)
{
    size_t count = 0;
    for (vkmtl_pixel_format format = 0; format < 600; format++) {
        begin_capture();
        vkmtl_release(vkmtl_device_new_texture(device, FLAT(format, .width = 24, .height = 24)));
        const bool exists = !strstr(end_capture(), "not a valid pixel format");
        assert_int_equal(vkmtl_device_supports_pixel_format(device, format), exists);
        count += exists;
    }
    assert_int_equal(count, 138);
}

TEST(a_compressed_texture_is_addressed_in_whole_blocks)
{
    vkmtl_texture *texture =
        vkmtl_device_new_texture(device, FLAT(FORMAT(ASTC_6X5_LDR), .width = 14, .height = 7));
    uint8_t blocks[2][3][16], corner[16];
    fill_pattern(blocks, sizeof(blocks), 1);
    vkmtl_texture_replace_region(texture, RECTANGLE(0, 0, 14, 7), 0, 0, blocks, 48, 0);
    vkmtl_texture_get_bytes(texture, corner, 16, 0, RECTANGLE(12, 5, 2, 2), 0, 0);
    assert_memory_equal(corner, blocks[1][2], 16);
    REFUSED(vkmtl_texture_get_bytes(texture, corner, 16, 0, RECTANGLE(1, 0, 6, 5), 0, 0),
            "getBytes:", "cuts the 6x5 blocks");
    REFUSED(vkmtl_texture_get_bytes(texture, corner, 16, 0, RECTANGLE(0, 0, 6, 4), 0, 0),
            "getBytes:", "cuts the 6x5 blocks");
    vkmtl_release(texture);
}

TEST(impossible_textures_are_refused)
{
    const struct {
        const vkmtl_texture_descriptor *descriptor;
        const char *rule;
    } cases[] = {
        {FLAT(RGBA8, .width = 0), "width of this 2D texture must be 1 to 16384, but is 0"},
        {FLAT(RGBA8, .width = 1, .height = 16385), "height"},
        {FLAT(RGBA8, .width = 1, .depth = 2), "depth of this 2D texture must be 1,"},
        {FLAT(RGBA8, .width = 1, .array_length = 2), "arrayLength"},
        {FLAT(RGBA8, .width = 7, .mipmap_level_count = 4), "must be 1 to 3"},
        {FLAT(RGBA8, .width = 1, .sample_count = 4), "sampleCount"},
        {FLAT(RGBA8, .width = 1, .usage = 0x40), "unknown bits"},
        {FLAT(RGBA8, .width = 1, .swizzle = &(vkmtl_swizzle_channels){.alpha = 6}), "swizzle"},
        {FLAT(RGBA8, .width = 1, .usage = VKMTL_TEXTURE_USAGE_SHADER_WRITE,
              .swizzle = &(vkmtl_swizzle_channels){0}),
         "cannot have a swizzle"},
        {FLAT(FORMAT(INVALID), .width = 1), "not a valid pixel format"},
        {FLAT(FORMAT(X32_STENCIL8), .width = 1), "only for views"},
        {FLAT(FORMAT(GBGR422), .width = 3), "does not suit"},
        {FLAT(FORMAT(BC1_RGBA), .width = 4, .usage = VKMTL_TEXTURE_USAGE_RENDER_TARGET),
         "render target"},
        {SHAPED(1D, RGBA8, .width = 8, .mipmap_level_count = 2), "mipmapLevelCount"},
        {SHAPED(1D, FORMAT(BC1_RGBA), .width = 8), "does not suit"},
        {SHAPED(3D, FORMAT(DEPTH32_FLOAT), .width = 8), "does not suit"},
        {SHAPED(3D, RGBA8, .width = 2049), "2048"},
        {SHAPED(3D, RGBA8, .width = 2048, .height = 2048, .depth = 2048), "the limit is"},
        {SHAPED(CUBE, RGBA8, .width = 2, .height = 3), "square"},
        {SHAPED(2D_MULTISAMPLE, RGBA8, .width = 2, .sample_count = 3), "2, 4 or 8"},
        {SHAPED(TEXTURE_BUFFER + 1, RGBA8, .width = 2), "not a texture type"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        REFUSED_ZERO(vkmtl_device_new_texture(device, cases[i].descriptor),
                     "-[MTLDevice newTextureWithDescriptor:]", cases[i].rule);
    REFUSED_ZERO(vkmtl_device_heap_texture_size_and_align(device, cases[0].descriptor).size,
                 "heapTextureSize", "width");
}

TEST(the_cpu_is_kept_from_what_it_may_not_reach)
{
    uint8_t bytes[256] = {0};
    const struct {
        const vkmtl_texture_descriptor *descriptor;
        vkmtl_region region;
        size_t row, image, level, slice;
        const char *rule;
    } cases[] = {
        {FLAT(RGBA8, .width = 1, .storage_mode = VKMTL_STORAGE_MODE_PRIVATE),
         .rule = "private storage"},
        {SHAPED(2D_MULTISAMPLE, RGBA8, .width = 1, .sample_count = 4), .rule = "multisample"},
        {FLAT(FORMAT(DEPTH32_FLOAT_STENCIL8), .width = 1), .rule = "two aspects"},
        {FLAT(RGBA8, .width = 2), .level = 1, .rule = "no level 1"},
        {FLAT(RGBA8, .width = 2), .slice = 1, .rule = "no slice 1"},
        {FLAT(RGBA8, .width = 2), RECTANGLE(1, 0, 2, 1), .rule = "outside level 0"},
        {FLAT(RGBA8, .width = 2), RECTANGLE(SIZE_MAX, 0, 2, 1), .rule = "outside level 0"},
        {FLAT(RGBA8, .width = 2), RECTANGLE(0, 0, 2, 1), 4, .rule = "a row takes 8"},
        {FLAT(RGBA8, .width = 2), RECTANGLE(0, 0, 2, 1), 9, .rule = "multiple of the pixel size"},
        {FLAT(RGBA8, .width = 2, .height = 3), RECTANGLE(0, 0, 2, 3), SIZE_MAX - 3,
         .rule = "span more"},
        {SHAPED(3D, RGBA8, .width = 1, .depth = 2),
         {.size = {1, 1, 2}},
         4,
         0,
         .rule = "bytesPerImage is 0"},
        {SHAPED(3D, RGBA8, .width = 1, .depth = 2),
         {.size = {1, 1, 2}},
         4,
         6,
         .rule = "bytesPerImage 6 is not a multiple"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        vkmtl_texture *texture = vkmtl_device_new_texture(device, cases[i].descriptor);
        REFUSED(vkmtl_texture_get_bytes(texture, bytes, cases[i].row, cases[i].image,
                                        cases[i].region, cases[i].level, cases[i].slice),
                "-[MTLTexture getBytes:", cases[i].rule);
        REFUSED(vkmtl_texture_replace_region(texture, cases[i].region, cases[i].level,
                                             cases[i].slice, bytes, cases[i].row, cases[i].image),
                "-[MTLTexture replaceRegion:", cases[i].rule);
        vkmtl_release(texture);
    }
}

TEST(a_texture_on_a_buffer_is_a_window_on_it)
{
    vkmtl_buffer *buffer = vkmtl_device_new_buffer(device, 16 + 3 * 32, 0);
    uint8_t *bytes = vkmtl_buffer_contents(buffer), texels[2][4];
    fill_pattern(bytes, 112, 2);
    vkmtl_texture *texture =
        vkmtl_buffer_new_texture(buffer, FLAT(RGBA8, .width = 5, .height = 3), 16, 32);
    vkmtl_texture_get_bytes(texture, texels, 4, 0, RECTANGLE(4, 1, 1, 2), 0, 0);
    assert_memory_equal(texels[0], bytes + 16 + 32 + 16, 4);
    assert_memory_equal(texels[1], bytes + 16 + 64 + 16, 4);
    assert_ptr_equal(vkmtl_texture_buffer(texture), buffer);
    assert_int_equal(vkmtl_texture_buffer_offset(texture), 16);
    assert_int_equal(vkmtl_texture_buffer_bytes_per_row(texture), 32);
    assert_int_equal(vkmtl_device_minimum_linear_texture_alignment(device, RGBA8), 16);
    REFUSED_ZERO(vkmtl_device_minimum_texture_buffer_alignment(device, FORMAT(BC1_RGBA)),
                 "minimumTextureBufferAlignment", "compressed");

    const struct {
        const vkmtl_texture_descriptor *descriptor;
        size_t offset, pitch;
        const char *rule;
    } cases[] = {
        {SHAPED(2D_ARRAY, RGBA8, .width = 1), 0, 16, "2D or a texture buffer, not 2D array"},
        {FLAT(RGBA8, .width = 2, .mipmap_level_count = 2), 0, 16, "one level"},
        {FLAT(FORMAT(DEPTH32_FLOAT), .width = 1), 0, 16, "depth"},
        {FLAT(RGBA8, .width = 1, .storage_mode = VKMTL_STORAGE_MODE_MANAGED), 0, 16,
         "the buffer's is shared"},
        {FLAT(RGBA8, .width = 1), 4, 16, "offset 4 is not a multiple of 16"},
        {FLAT(RGBA8, .width = 5), 0, 20, "bytesPerRow 20 is not a multiple of 16"},
        {FLAT(RGBA8, .width = 5), 0, 16, "a row takes 20"},
        {FLAT(RGBA8, .width = 5, .height = 3), 32, 32, "do not fit in 112"},
        {FLAT(RGBA8, .width = 5, .height = 2), 0, SIZE_MAX / 2 + 1, "do not fit"},
        {SHAPED(TEXTURE_BUFFER, RGBA8, .width = 25), 16, 112, "do not fit"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        REFUSED_ZERO(
            vkmtl_buffer_new_texture(buffer, cases[i].descriptor, cases[i].offset, cases[i].pitch),
            "-[MTLBuffer newTextureWithDescriptor:offset:bytesPerRow:]", cases[i].rule);
    RELEASE(buffer, texture);
}

TEST(a_view_of_a_view_reaches_the_right_level_and_slice)
{
    vkmtl_texture *array =
        vkmtl_device_new_texture(device, SHAPED(2D_ARRAY, RGBA8, .width = 8, .height = 8,
                                                .mipmap_level_count = 4, .array_length = 8));
    vkmtl_texture *cube = VIEW(array, FORMAT(RGBA8_UNORM_SRGB), CUBE, 1, 3, 2, 6);
    const vkmtl_swizzle_channels swizzle = {VKMTL_SWIZZLE_BLUE, VKMTL_SWIZZLE_ONE,
                                            VKMTL_SWIZZLE_RED, VKMTL_SWIZZLE_ZERO};
    vkmtl_texture *face = vkmtl_texture_new_view(
        cube, RGBA8, VKMTL_TEXTURE_TYPE_2D, (vkmtl_range){1, 2}, (vkmtl_range){3, 1}, &swizzle);
    char texel[4];
    vkmtl_texture_replace_region(face, RECTANGLE(0, 0, 1, 1), 1, 0, "abc", 4, 0);
    vkmtl_texture_get_bytes(array, texel, 4, 0, RECTANGLE(0, 0, 1, 1), 3, 5);
    assert_string_equal(texel, "abc");

    const vkmtl_swizzle_channels kept = vkmtl_texture_swizzle(face);
    assert_memory_equal(&kept, &swizzle, sizeof(kept));
    assert_int_equal(vkmtl_texture_texture_type(cube), VKMTL_TEXTURE_TYPE_CUBE);
    assert_int_equal(vkmtl_texture_pixel_format(cube), FORMAT(RGBA8_UNORM_SRGB));
    assert_int_equal(vkmtl_texture_array_length(cube), 1);
    assert_int_equal(vkmtl_texture_width(face), 2);
    assert_int_equal(vkmtl_texture_height(face), 2);
    assert_int_equal(vkmtl_texture_depth(face) * vkmtl_texture_sample_count(face), 1);
    assert_ptr_equal(vkmtl_texture_parent_texture(face), cube);
    assert_int_equal(vkmtl_texture_parent_relative_level(face), 1);
    assert_int_equal(vkmtl_texture_parent_relative_slice(face), 3);
    RELEASE(array, cube, face);
}

TEST(impossible_views_are_refused)
{
    vkmtl_texture *texture = vkmtl_device_new_texture(
        device, SHAPED(2D_ARRAY, RGBA8, .width = 4, .height = 2, .array_length = 7,
                       .usage = VKMTL_TEXTURE_USAGE_SHADER_READ));
    assert_int_equal(vkmtl_texture_usage(texture), VKMTL_TEXTURE_USAGE_SHADER_READ);
    REFUSED_ZERO(vkmtl_texture_new_view_with_pixel_format(texture, FORMAT(R8_UNORM)),
                 "newTextureViewWithPixelFormat:]", "RGBA8Unorm cannot be viewed as R8Unorm");
    REFUSED_ZERO(vkmtl_texture_new_view_with_pixel_format(texture, FORMAT(DEPTH32_FLOAT)),
                 "newTextureView", "cannot be viewed");
    REFUSED_ZERO(vkmtl_texture_new_view_with_pixel_format(texture, FORMAT(R32_UINT)),
                 "newTextureView", "needs MTLTextureUsagePixelFormatView");
    REFUSED_ZERO(VIEW(texture, RGBA8, 3D, 0, 1, 0, 1), "newTextureView", "cannot be viewed as 3D");
    REFUSED_ZERO(VIEW(texture, RGBA8, 2D, 1, 1, 0, 1), "newTextureView", "levels");
    REFUSED_ZERO(VIEW(texture, RGBA8, 2D, 0, 1, 7, 1), "newTextureView", "slices");
    REFUSED_ZERO(VIEW(texture, RGBA8, 2D, 0, 1, 0, 2), "newTextureView", "arrayLength");
    REFUSED_ZERO(VIEW(texture, RGBA8, CUBE, 0, 1, 0, 5), "newTextureView", "6 slices");
    REFUSED_ZERO(VIEW(texture, RGBA8, CUBE, 0, 1, 0, 6), "newTextureView", "square");
    vkmtl_release(texture);
}

TEST(a_texture_on_a_plane_shares_the_surfaces_bytes)
{
    vkmtl_iosurface *surface =
        SURFACE(.width = 6, .height = 4, .plane_count = 2,
                .planes = {{.width = 6, .height = 4, .bytes_per_row = 24},
                           {.width = 3, .height = 2, .bytes_per_element = 2}});
    vkmtl_texture *chroma = vkmtl_device_new_texture_with_iosurface(
        device, FLAT(FORMAT(RG8_UNORM), .width = 3, .height = 2), surface, 1);
    vkmtl_texture *view = vkmtl_texture_new_view_with_pixel_format(chroma, FORMAT(R16_UINT));
    vkmtl_texture_replace_region(view, RECTANGLE(2, 1, 1, 1), 0, 0, "uv", 2, 0);
    assert_memory_equal((char *)vkmtl_iosurface_base_address_of_plane(surface, 1) + 64 + 4, "uv",
                        2);
    assert_ptr_equal(vkmtl_texture_iosurface(view), surface);
    assert_int_equal(vkmtl_texture_iosurface_plane(view), 1);
    assert_int_equal(vkmtl_texture_buffer_bytes_per_row(view), 0);

    const struct {
        const vkmtl_texture_descriptor *descriptor;
        void *surface;
        size_t plane;
        const char *rule;
    } cases[] = {
        {FLAT(RGBA8, .width = 1), NULL, 0, "is nil"},
        {FLAT(RGBA8, .width = 1), chroma, 0, "must be of type IOSurface, but is MTLTexture"},
        {FLAT(RGBA8, .width = 1), surface, 2, "no plane 2"},
        {FLAT(RGBA8, .width = 1), surface, 0, "bytesPerRow 24 is not a multiple"},
        {FLAT(RGBA8, .width = 1, .height = 3), surface, 1, "only 3x2"},
        {SHAPED(3D, RGBA8, .width = 1), surface, 1, "is 2D"},
        {FLAT(RGBA8, .width = 1, .storage_mode = VKMTL_STORAGE_MODE_PRIVATE), surface, 1,
         "shared or managed"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        REFUSED_ZERO(vkmtl_device_new_texture_with_iosurface(device, cases[i].descriptor,
                                                             cases[i].surface, cases[i].plane),
                     "iosurface:plane:", cases[i].rule);
    RELEASE(surface, chroma, view);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(every_level_and_slice_of_every_type_keeps_its_own_bytes),
        CHECKED_TEST(every_format_that_the_bridge_calls_supported_exists_and_no_other),
        CHECKED_TEST(a_compressed_texture_is_addressed_in_whole_blocks),
        CHECKED_TEST(impossible_textures_are_refused),
        CHECKED_TEST(the_cpu_is_kept_from_what_it_may_not_reach),
        CHECKED_TEST(a_texture_on_a_buffer_is_a_window_on_it),
        CHECKED_TEST(a_view_of_a_view_reaches_the_right_level_and_slice),
        CHECKED_TEST(impossible_views_are_refused),
        CHECKED_TEST(a_texture_on_a_plane_shares_the_surfaces_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
