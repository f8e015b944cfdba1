/* The blit encoder's copies. */
#include <stdlib.h>
#include <string.h>

#include "hostmetal/support.h"

#define AT(object, ...) ((vkmtl_texture_location){.texture = (object), __VA_ARGS__})
#define ROWS(object, start, pitch, image) ((vkmtl_buffer_location){object, start, pitch, image})
#define SIZE(...) ((vkmtl_size){__VA_ARGS__})
#define NONE VKMTL_BLIT_OPTION_NONE
#define DEPTH VKMTL_BLIT_OPTION_DEPTH_FROM_DEPTH_STENCIL
#define STENCIL VKMTL_BLIT_OPTION_STENCIL_FROM_DEPTH_STENCIL

static vkmtl_buffer *patterned_buffer(size_t size, uint32_t seed)
{
    vkmtl_buffer *buffer = vkmtl_device_new_buffer(device, size, 0);
    fill_pattern(vkmtl_buffer_contents(buffer), size, seed);
    return buffer;
}

TEST(fills_and_buffer_copies_run_in_order)
{
    vkmtl_buffer *buffer = vkmtl_device_new_buffer_with_bytes(device, "abcdefghij", 11, 0);
    const struct blit blit = begin_blit();
    vkmtl_blit_encoder_fill_buffer(blit.encoder, buffer, (vkmtl_range){1, 2}, '-');
    vkmtl_blit_encoder_copy_buffer_to_buffer(blit.encoder, buffer, 0, buffer, 5, 4);
    vkmtl_blit_encoder_copy_buffer_to_buffer(blit.encoder, buffer, 11, buffer, 0, 0);
    vkmtl_blit_encoder_fill_buffer(blit.encoder, buffer, (vkmtl_range){0, 1}, '*');
    assert_string_equal(vkmtl_buffer_contents(buffer), "abcdefghij");
    run_blit(blit);
    assert_string_equal(vkmtl_buffer_contents(buffer), "*--dea--dj");
    vkmtl_release(buffer);
}

TEST(a_box_passes_through_private_textures_and_touches_nothing_else)
{
    const vkmtl_texture_descriptor *shape =
        SHAPED(3D, RGBA8, .width = 12, .height = 12, .depth = 8, .mipmap_level_count = 2,
               .storage_mode = VKMTL_STORAGE_MODE_PRIVATE);
    vkmtl_texture *first = vkmtl_device_new_texture(device, shape),
                  *second = vkmtl_device_new_texture(device, shape);
    vkmtl_buffer *source = patterned_buffer(512, 1), *target = patterned_buffer(512, 2);
    const struct blit blit = begin_blit();
    vkmtl_blit_encoder_copy_buffer_to_texture(blit.encoder, ROWS(source, 8, 20, 100),
                                              AT(first, .level = 1, .origin = {1, 2, 1}),
                                              SIZE(3, 4, 2), NONE);
    vkmtl_blit_encoder_copy_texture_to_texture(blit.encoder,
                                               AT(first, .level = 1, .origin = {1, 2, 1}),
                                               AT(second, .origin = {9, 8, 6}), SIZE(3, 4, 2));
    vkmtl_blit_encoder_copy_texture_to_buffer(blit.encoder, AT(second, .origin = {9, 8, 6}),
                                              ROWS(target, 4, 16, 80), SIZE(3, 4, 2), NONE);
    RELEASE(first, second);
    run_blit(blit);
    uint8_t expected[512];
    fill_pattern(expected, sizeof(expected), 2);
    for (size_t row = 0; row < 8; row++)
        memcpy(expected + 4 + row / 4 * 80 + row % 4 * 16,
               (uint8_t *)vkmtl_buffer_contents(source) + 8 + row / 4 * 100 + row % 4 * 20, 12);
    assert_memory_equal(vkmtl_buffer_contents(target), expected, sizeof(expected));
    RELEASE(source, target);
}

TEST(copies_large_enough_for_several_threads_are_exact)
{
    enum {
        WIDTH = 2051,
        HEIGHT = 2049,
        ROW = 4 * WIDTH,
        PITCH = ROW + 12,
        BYTES = PITCH * HEIGHT
    };
    vkmtl_texture *texture =
        vkmtl_device_new_texture(device, FLAT(RGBA8, .width = WIDTH, .height = HEIGHT));
    vkmtl_buffer *packed = patterned_buffer(BYTES, 3),
                 *pitched = vkmtl_device_new_buffer(device, BYTES, 0);
    const uint8_t *from = vkmtl_buffer_contents(packed), *to = vkmtl_buffer_contents(pitched);
    vkmtl_texture_replace_region(texture, RECTANGLE(0, 0, WIDTH, HEIGHT), 0, 0, from + 1, ROW, 0);
    const struct blit blit = begin_blit();
    vkmtl_blit_encoder_copy_texture_to_buffer(blit.encoder, AT(texture), ROWS(pitched, 4, PITCH, 0),
                                              SIZE(WIDTH, HEIGHT, 1), NONE);
    run_blit(blit);
    for (size_t y = 0; y < HEIGHT; y++) {
        assert_int_equal(memcmp(to + 4 + y * PITCH, from + 1 + y * ROW, ROW), 0);
        assert_memory_equal(to + 4 + y * PITCH + ROW, (uint8_t[8]){0}, 8);
    }
    RELEASE(texture, packed, pitched);
}

static void expect_separate_aspects(vkmtl_pixel_format format, vkmtl_pixel_format stencil_format,
                                    uint32_t depth_mask)
{
    vkmtl_texture *texture =
        vkmtl_device_new_texture(device, FLAT(format, .width = 3, .height = 2));
    vkmtl_texture *view = vkmtl_texture_new_view_with_pixel_format(texture, stencil_format);
    vkmtl_buffer *in = patterned_buffer(64, 4), *out = patterned_buffer(64, 5);
    const struct blit blit = begin_blit();
    vkmtl_blit_encoder_copy_buffer_to_texture(blit.encoder, ROWS(in, 24, 3, 0), AT(texture),
                                              SIZE(3, 2, 1), STENCIL);
    vkmtl_blit_encoder_copy_buffer_to_texture(blit.encoder, ROWS(in, 0, 12, 0), AT(texture),
                                              SIZE(3, 2, 1), DEPTH);
    vkmtl_blit_encoder_copy_texture_to_buffer(blit.encoder, AT(texture), ROWS(out, 0, 12, 0),
                                              SIZE(3, 2, 1), DEPTH);
    vkmtl_blit_encoder_copy_texture_to_buffer(blit.encoder, AT(texture), ROWS(out, 24, 3, 0),
                                              SIZE(3, 2, 1), STENCIL);
    vkmtl_blit_encoder_copy_texture_to_buffer(blit.encoder, AT(view), ROWS(out, 32, 3, 0),
                                              SIZE(3, 2, 1), NONE);
    REFUSED(vkmtl_blit_encoder_copy_texture_to_buffer(blit.encoder, AT(texture),
                                                      ROWS(out, 0, 24, 0), SIZE(3, 2, 1), NONE),
            "toBuffer:", "needs the option");
    run_blit(blit);
    const uint32_t *written = vkmtl_buffer_contents(in), *read = vkmtl_buffer_contents(out);
    for (size_t i = 0; i < 6; i++)
        assert_int_equal(read[i], written[i] & depth_mask);
    assert_memory_equal(read + 6, written + 6, 6);
    assert_memory_equal(read + 8, written + 6, 6);
    RELEASE(texture, view, in, out);
}

TEST(depth_takes_four_bytes_and_stencil_one_and_neither_disturbs_the_other)
{
    expect_separate_aspects(VKMTL_PIXEL_FORMAT_DEPTH32_FLOAT_STENCIL8,
                            VKMTL_PIXEL_FORMAT_X32_STENCIL8, UINT32_MAX);
    expect_separate_aspects(VKMTL_PIXEL_FORMAT_DEPTH24_UNORM_STENCIL8,
                            VKMTL_PIXEL_FORMAT_X24_STENCIL8, 0xFFFFFF);
}

TEST(a_whole_texture_copy_pairs_the_levels_of_equal_size)
{
    vkmtl_texture *large = vkmtl_device_new_texture(
        device, SHAPED(2D_ARRAY, RGBA8, .width = 4, .mipmap_level_count = 3, .array_length = 3));
    vkmtl_texture *small = vkmtl_device_new_texture(
        device, SHAPED(2D_ARRAY, VKMTL_PIXEL_FORMAT_RGBA8_UNORM_SRGB, .width = 2,
                       .mipmap_level_count = 2, .array_length = 2));
    vkmtl_texture_replace_region(large, RECTANGLE(0, 0, 2, 1), 1, 1, "level 1", 8, 0);
    vkmtl_texture_replace_region(large, RECTANGLE(0, 0, 1, 1), 2, 1, "two", 4, 0);
    const struct blit blit = begin_blit();
    vkmtl_blit_encoder_copy_whole_texture(blit.encoder, large, small);
    vkmtl_blit_encoder_copy_texture_levels(blit.encoder, AT(small, .slice = 1, .level = 1),
                                           AT(large, .slice = 2, .level = 2), 1, 1);
    vkmtl_blit_encoder_optimize_contents_for_gpu_access(blit.encoder, small);
    vkmtl_blit_encoder_optimize_contents_for_cpu_access(blit.encoder, small);
    run_blit(blit);
    char texels[8];
    vkmtl_texture_get_bytes(small, texels, 8, 0, RECTANGLE(0, 0, 2, 1), 0, 1);
    assert_string_equal(texels, "level 1");
    vkmtl_texture_get_bytes(large, texels, 4, 0, RECTANGLE(0, 0, 1, 1), 2, 2);
    assert_string_equal(texels, "two");
    RELEASE(large, small);
}

TEST(a_refused_blit_has_no_effect_and_the_rest_still_run)
{
    vkmtl_buffer *buffer = vkmtl_device_new_buffer(device, 64, 0);
    vkmtl_texture *texture = vkmtl_device_new_texture(device, FLAT(RGBA8, .width = 4, .height = 4));
    vkmtl_texture *narrow = vkmtl_device_new_texture(device, FLAT(RGBA8, .width = 3));
    vkmtl_texture *integers = vkmtl_device_new_texture(
        device, FLAT(VKMTL_PIXEL_FORMAT_R32_UINT, .width = 4, .mipmap_level_count = 2));
    vkmtl_texture *samples = vkmtl_device_new_texture(
        device, SHAPED(2D_MULTISAMPLE, RGBA8, .width = 4, .sample_count = 4));
    vkmtl_texture *tile = vkmtl_device_new_texture(
        device, FLAT(RGBA8, .width = 4, .storage_mode = VKMTL_STORAGE_MODE_MEMORYLESS));
    const struct blit blit = begin_blit();
    vkmtl_blit_encoder *encoder = blit.encoder;
    REFUSED(vkmtl_blit_encoder_fill_buffer(encoder, buffer, (vkmtl_range){60, 5}, 1),
            "fillBuffer:range:value:", "5 bytes at offset 60 do not fit");
    REFUSED(vkmtl_blit_encoder_fill_buffer(encoder, buffer, (vkmtl_range){0, 0}, 1),
            "fillBuffer:", "empty");
    REFUSED(
        vkmtl_blit_encoder_fill_buffer(encoder, (vkmtl_buffer *)texture, (vkmtl_range){0, 1}, 1),
        "fillBuffer:", "but is MTLTexture");
    REFUSED(vkmtl_blit_encoder_copy_buffer_to_buffer(encoder, buffer, 1, buffer, 0, SIZE_MAX),
            "copyFromBuffer:", "source buffer");
    REFUSED(vkmtl_blit_encoder_copy_buffer_to_buffer(encoder, buffer, 0, NULL, 0, 1),
            "copyFromBuffer:", "is nil");
    REFUSED(vkmtl_blit_encoder_copy_buffer_to_texture(encoder, ROWS(buffer, 4, 16, 0), AT(texture),
                                                      SIZE(4, 4, 1), NONE),
            "toTexture:", "64 bytes at offset 4");
    REFUSED(vkmtl_blit_encoder_copy_buffer_to_texture(encoder, ROWS(buffer, 2, 16, 0), AT(texture),
                                                      SIZE(1, 1, 1), NONE),
            "toTexture:", "offset 2 is not a multiple");
    REFUSED(vkmtl_blit_encoder_copy_buffer_to_texture(encoder, ROWS(buffer, 0, 16, 0), AT(texture),
                                                      SIZE(1, 1, 1), DEPTH),
            "toTexture:", "do not apply");
    REFUSED(vkmtl_blit_encoder_copy_texture_to_buffer(encoder, AT(samples), ROWS(buffer, 0, 16, 0),
                                                      SIZE(1, 1, 1), NONE),
            "toBuffer:", "multisample");
    REFUSED(vkmtl_blit_encoder_copy_texture_to_buffer(encoder, AT(tile), ROWS(buffer, 0, 16, 0),
                                                      SIZE(1, 1, 1), NONE),
            "toBuffer:", "memoryless");
    REFUSED(
        vkmtl_blit_encoder_copy_texture_to_texture(encoder, AT(texture), AT(narrow), SIZE(4, 1, 1)),
        "copyFromTexture:", "outside");
    REFUSED(vkmtl_blit_encoder_copy_texture_to_buffer(
                encoder, AT(texture), ROWS(buffer, 0, 4 << 15, 0), SIZE(1, 1, 1), NONE),
            "toBuffer:", "more than 32767 pixels");
    REFUSED(vkmtl_blit_encoder_copy_whole_texture(encoder, texture, integers),
            "copyFromTexture:toTexture:", "the destination is R32Uint");
    REFUSED(vkmtl_blit_encoder_copy_whole_texture(encoder, texture, samples),
            "copyFromTexture:toTexture:", "samples");
    REFUSED(vkmtl_blit_encoder_copy_whole_texture(encoder, texture, narrow),
            "copyFromTexture:toTexture:", "same size");
    REFUSED(vkmtl_blit_encoder_copy_texture_levels(encoder, AT(texture), AT(narrow), 1, 1),
            "levelCount:", "differ in size");
    REFUSED(vkmtl_blit_encoder_copy_texture_levels(encoder, AT(texture), AT(texture), SIZE_MAX, 1),
            "levelCount:", "outside");
    REFUSED(vkmtl_blit_encoder_generate_mipmaps(encoder, texture),
            "generateMipmapsForTexture:", "only one level");
    REFUSED(vkmtl_blit_encoder_generate_mipmaps(encoder, integers),
            "generateMipmapsForTexture:", "filtered");
    REFUSED(vkmtl_blit_encoder_synchronize_resource(encoder, buffer),
            "synchronizeResource:", "must be managed");
    vkmtl_blit_encoder_fill_buffer(encoder, buffer, (vkmtl_range){0, 1}, 9);
    vkmtl_retain(encoder);
    run_blit(blit);
    REFUSED(vkmtl_blit_encoder_fill_buffer(encoder, buffer, (vkmtl_range){0, 1}, 1),
            "fillBuffer:", "has ended");
    REFUSED(vkmtl_blit_encoder_end_encoding(encoder), "endEncoding", "has ended");
    assert_memory_equal(vkmtl_buffer_contents(buffer), (uint8_t[64]){9}, 64);
    RELEASE(encoder, buffer, texture, narrow, integers, samples, tile);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(fills_and_buffer_copies_run_in_order),
        CHECKED_TEST(a_box_passes_through_private_textures_and_touches_nothing_else),
        CHECKED_TEST(copies_large_enough_for_several_threads_are_exact),
        CHECKED_TEST(depth_takes_four_bytes_and_stencil_one_and_neither_disturbs_the_other),
        CHECKED_TEST(a_whole_texture_copy_pairs_the_levels_of_equal_size),
        CHECKED_TEST(a_refused_blit_has_no_effect_and_the_rest_still_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
