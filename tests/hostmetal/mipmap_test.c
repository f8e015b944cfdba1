/* generateMipmapsForTexture:. */
#include <stdlib.h>

#include "hostmetal/support.h"

static void generate(vkmtl_texture *texture)
{
    const struct blit blit = begin_blit();
    vkmtl_blit_encoder_generate_mipmaps(blit.encoder, texture);
    run_blit(blit);
}

TEST(an_even_level_becomes_the_rounded_mean_of_each_square)
{
    /* Large enough for several threads, and not a whole number of vectors wide. */
    enum {
        WIDTH = 1030,
        HEIGHT = 1024
    };
    static uint8_t above[HEIGHT][WIDTH][4], below[HEIGHT / 2][WIDTH / 2][4];
    vkmtl_texture *texture =
        vkmtl_device_new_texture(device, SHAPED(2D_ARRAY, RGBA8, .width = WIDTH, .height = HEIGHT,
                                                .mipmap_level_count = 2, .array_length = 2));
    fill_pattern(above, sizeof(above), 6);
    vkmtl_texture_replace_region(texture, RECTANGLE(0, 0, WIDTH, HEIGHT), 0, 1, above,
                                 sizeof(*above), 0);
    generate(texture);
    vkmtl_texture_get_bytes(texture, below, sizeof(*below), 0,
                            RECTANGLE(0, 0, WIDTH / 2, HEIGHT / 2), 1, 1);
    for (size_t y = 0; y < HEIGHT; y += 2) {
        for (size_t i = 0; i < sizeof(*below); i++) {
            const size_t x = i / 4 * 2, c = i % 4;
            assert_int_equal(below[y / 2][x / 2][c],
                             (above[y][x][c] + above[y][x + 1][c] + above[y + 1][x][c] +
                              above[y + 1][x + 1][c] + 2) /
                                 4);
        }
    }
    vkmtl_release(texture);
}

TEST(an_odd_side_is_sampled_at_the_centres_of_the_new_texels)
{
    vkmtl_texture *texture = vkmtl_device_new_texture(
        device, FLAT(VKMTL_PIXEL_FORMAT_R8_UNORM, .width = 5, .mipmap_level_count = 3));
    vkmtl_texture_replace_region(texture, RECTANGLE(0, 0, 5, 1), 0, 0,
                                 (uint8_t[]){0, 40, 80, 120, 160}, 5, 0);
    generate(texture);
    uint8_t texels[3];
    vkmtl_texture_get_bytes(texture, texels, 2, 0, RECTANGLE(0, 0, 2, 1), 1, 0);
    vkmtl_texture_get_bytes(texture, texels + 2, 1, 0, RECTANGLE(0, 0, 1, 1), 2, 0);
    assert_memory_equal(texels, ((uint8_t[]){30, 130, 80}), 3);
    vkmtl_release(texture);
}

TEST(a_volume_is_filtered_in_depth_too)
{
    vkmtl_texture *texture =
        vkmtl_device_new_texture(device, SHAPED(3D, VKMTL_PIXEL_FORMAT_R8_UNORM, .width = 2,
                                                .height = 2, .depth = 2, .mipmap_level_count = 2));
    vkmtl_texture_replace_region(texture, (vkmtl_region){.size = {2, 2, 2}}, 0, 0,
                                 (uint8_t[]){1, 2, 4, 8, 16, 32, 64, 129}, 2, 4);
    generate(texture);
    uint8_t texel;
    vkmtl_texture_get_bytes(texture, &texel, 1, 0, RECTANGLE(0, 0, 1, 1), 1, 0);
    assert_int_equal(texel, 32);
    vkmtl_release(texture);
}

TEST(each_encoding_is_averaged_as_the_numbers_that_it_stands_for)
{
    static const struct {
        vkmtl_pixel_format format;
        size_t bytes;
        uint64_t first, second, mean;
    } cases[] = {
        /* Half the light of white is 188, but half its alpha is 128. */
        {VKMTL_PIXEL_FORMAT_RGBA8_UNORM_SRGB, 4, 0xFF40FFFF, 0x00400000, 0x8040BCBC},
        /* -128 means -1, as -127 does. */
        {VKMTL_PIXEL_FORMAT_RG8_SNORM, 2, 0xF680, 0xEC7F, 0xF100},
        {VKMTL_PIXEL_FORMAT_RG16_UNORM, 4, 0xFFFF0100, 0xFFFD0300, 0xFFFE0200},
        {VKMTL_PIXEL_FORMAT_B5G6R5_UNORM, 2, 30 << 11 | 62 << 5 | 2, 4, 15 << 11 | 31 << 5 | 3},
        {VKMTL_PIXEL_FORMAT_RGB10A2_UNORM, 4, 3u << 30 | 1000, 1u << 30 | 20 << 10,
         2u << 30 | 10 << 10 | 500},
        /* 1 and 4; -2 and 1; the least normal number and 0; infinity and 1. */
        {VKMTL_PIXEL_FORMAT_RGBA16_FLOAT, 8, 0x7C000400C0003C00, 0x3C0000003C004400,
         0x7C000200B8004100},
        {VKMTL_PIXEL_FORMAT_R16_FLOAT, 2, 0x7E00, 0x3C00, 0x7E00},
        {VKMTL_PIXEL_FORMAT_R32_FLOAT, 4, 0x3F800000, 0x40400000, 0x40000000},
        /* 1 and 3 in red, and in blue. */
        {VKMTL_PIXEL_FORMAT_RG11B10_FLOAT, 4, 0x3C0 | 0x1E0u << 22, 0x420 | 0x210u << 22,
         0x400 | 0x200u << 22},
        {VKMTL_PIXEL_FORMAT_RGB9E5_FLOAT, 4, 16u << 27 | 256, 17u << 27 | 384 | 128 << 9,
         17u << 27 | 256 | 64 << 9},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        vkmtl_texture *texture = vkmtl_device_new_texture(
            device, FLAT(cases[i].format, .width = 2, .mipmap_level_count = 2));
        uint64_t mean = 0;
        vkmtl_texture_replace_region(texture, RECTANGLE(0, 0, 1, 1), 0, 0, &cases[i].first,
                                     cases[i].bytes, 0);
        vkmtl_texture_replace_region(texture, RECTANGLE(1, 0, 1, 1), 0, 0, &cases[i].second,
                                     cases[i].bytes, 0);
        generate(texture);
        vkmtl_texture_get_bytes(texture, &mean, cases[i].bytes, 0, RECTANGLE(0, 0, 1, 1), 1, 0);
        assert_int_equal(mean, cases[i].mean);
        vkmtl_release(texture);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(an_even_level_becomes_the_rounded_mean_of_each_square),
        CHECKED_TEST(an_odd_side_is_sampled_at_the_centres_of_the_new_texels),
        CHECKED_TEST(a_volume_is_filtered_in_depth_too),
        CHECKED_TEST(each_encoding_is_averaged_as_the_numbers_that_it_stands_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
