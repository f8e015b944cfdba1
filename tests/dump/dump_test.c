/* Dumps textures and reads the files back with libpng, which also checks their checksums. */
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/unit_test.h"
#include "dump/dump.h"

struct decoded {
    uint32_t width, height;
    unsigned last_pixel[4]; /* one sample if the file is grey */
};

static char why[256];

static struct decoded read_png(const char *path)
{
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_benign_errors(png, 0);
    png_read_png(png, info, PNG_TRANSFORM_IDENTITY, NULL);

    struct decoded decoded = {.width = png_get_image_width(png, info),
                              .height = png_get_image_height(png, info)};
    size_t channels = png_get_channels(png, info), size = png_get_bit_depth(png, info) / 8;
    const uint8_t *at = png_get_rows(png, info)[decoded.height - 1];
    at += (decoded.width - 1) * channels * size;
    for (size_t i = 0; i < channels; i++, at += size)
        decoded.last_pixel[i] = size == 2 ? png_get_uint_16(at) : *at;
    png_destroy_read_struct(&png, &info, NULL);
    fclose(file);
    return decoded;
}

static vkmtl_texture *new_texture(vkmtl_texture_descriptor descriptor)
{
    vkmtl_device *device = vkmtl_create_system_default_device();
    vkmtl_texture *texture = vkmtl_device_new_texture(device, &descriptor);
    vkmtl_release(device);
    assert_non_null(texture);
    return texture;
}

static vkmtl_texture *new_2d(vkmtl_pixel_format format, size_t width, size_t height)
{
    return new_texture((vkmtl_texture_descriptor){.texture_type = VKMTL_TEXTURE_TYPE_2D,
                                                  .pixel_format = format,
                                                  .width = width,
                                                  .height = height});
}

/* These consume the texture. */
static void dump(vkmtl_texture *texture, const char *folder, const char *name)
{
    if (!dump_texture(texture, folder, name, why, sizeof why))
        fail_msg("%s", why);
    vkmtl_release(texture);
}

static void expect_refusal(vkmtl_texture *texture, const char *folder, const char *reason)
{
    assert_false(dump_texture(texture, folder, "refused", why, sizeof why));
    expect_part(why, reason);
    vkmtl_release(texture);
}

static void each_encoding_becomes_the_colour_that_it_stands_for(void **state)
{
    (void)state;
    static const struct {
        vkmtl_pixel_format format;
        uint64_t texel;
        unsigned expected[4];
    } rows[] = {
        {VKMTL_PIXEL_FORMAT_RGBA8_UNORM, 0x04030201, {1, 2, 3, 4}},
        {VKMTL_PIXEL_FORMAT_BGRA8_UNORM_SRGB, 0x04030201, {3, 2, 1, 4}},
        {VKMTL_PIXEL_FORMAT_R8_UNORM, 77, {77}},
        {VKMTL_PIXEL_FORMAT_RG8_SNORM, 0x7F80, {0, 255, 0, 255}},
        {VKMTL_PIXEL_FORMAT_R16_UINT, 0x1234, {0x1234}},
        {VKMTL_PIXEL_FORMAT_R32_UINT, 0x10000, {0xFFFF}},
        {VKMTL_PIXEL_FORMAT_B5G6R5_UNORM, 0xF800, {255, 0, 0, 255}},
        {VKMTL_PIXEL_FORMAT_RGB10A2_UNORM, 0x400FFC00, {0, 0xFFFF, 0, 0x5555}},
        /* 0.25, -1, NaN and 2 */
        {VKMTL_PIXEL_FORMAT_RGBA16_FLOAT, 0x40007E00BC003400, {0x4000, 0, 0, 0xFFFF}},
        {VKMTL_PIXEL_FORMAT_R32_FLOAT, 0x3E800000, {0x4000}},
        /* 1, 0 and 0.25 */
        {VKMTL_PIXEL_FORMAT_RG11B10_FLOAT, 15 << 6 | 13 << 27, {0xFFFF, 0, 0x4000, 0xFFFF}},
        {VKMTL_PIXEL_FORMAT_RGB9E5_FLOAT, 256 | 64 << 18 | 16u << 27, {0xFFFF, 0, 0x4000, 0xFFFF}},
        {VKMTL_PIXEL_FORMAT_BGR10_XR, 384 | 894 << 20, {0xFFFF, 0, 0, 0xFFFF}},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vkmtl_texture *texture = new_2d(rows[i].format, 3, 2);
        vkmtl_texture_replace_region(texture, (vkmtl_region){{2, 1, 0}, {1, 1, 1}}, 0, 0,
                                     &rows[i].texel, sizeof rows[i].texel, 0);
        dump(texture, ".", "texel");
        struct decoded decoded = read_png("texel.png");
        for (size_t channel = 0; channel < 4; channel++) {
            if (decoded.last_pixel[channel] != rows[i].expected[channel])
                fail_msg("channel %zu of format %d is %#x", channel, (int)rows[i].format,
                         decoded.last_pixel[channel]);
        }
    }
}

static void texels_that_share_chroma_keep_their_own_green(void **state)
{
    (void)state;
    vkmtl_texture *texture = new_2d(VKMTL_PIXEL_FORMAT_GBGR422, 2, 1);
    vkmtl_texture_replace_region(texture, (vkmtl_region){.size = {2, 1, 1}}, 0, 0,
                                 (uint8_t[]){10, 20, 30, 40}, 4, 0);
    dump(texture, ".", "pair");
    const unsigned expected[4] = {40, 30, 20, 255};
    struct decoded decoded = read_png("pair.png");
    assert_memory_equal(decoded.last_pixel, expected, sizeof expected);
}

static void a_row_may_be_longer_than_a_deflate_block(void **state)
{
    (void)state;
    vkmtl_texture *texture = new_2d(VKMTL_PIXEL_FORMAT_RGBA16_UNORM, 16384, 3);
    vkmtl_texture_replace_region(texture, (vkmtl_region){{16383, 2, 0}, {1, 1, 1}}, 0, 0,
                                 (uint16_t[]){1, 2, 3, 0xABCD}, 8, 0);
    dump(texture, ".", "wide");
    struct decoded decoded = read_png("wide.png");
    assert_int_equal(decoded.width, 16384);
    assert_int_equal(decoded.height, 3);
    assert_int_equal(decoded.last_pixel[3], 0xABCD);
}

static void each_face_and_depth_slice_gets_a_file(void **state)
{
    (void)state;
    for (int is_cube = 0; is_cube < 2; is_cube++) {
        vkmtl_texture *texture = new_texture((vkmtl_texture_descriptor){
            .texture_type = is_cube ? VKMTL_TEXTURE_TYPE_CUBE : VKMTL_TEXTURE_TYPE_3D,
            .pixel_format = VKMTL_PIXEL_FORMAT_R8_UNORM,
            .width = 1,
            .depth = is_cube ? 1 : 6});
        vkmtl_texture_replace_region(texture, (vkmtl_region){{0, 0, is_cube ? 0 : 5}, {1, 1, 1}}, 0,
                                     is_cube ? 5 : 0, &(uint8_t){(uint8_t)(7 + is_cube)}, 1, 0);
        dump(texture, ".", "many");
        assert_int_equal(read_png("many-slice4.png").last_pixel[0], 0);
        assert_int_equal(read_png("many-slice5.png").last_pixel[0], 7 + is_cube);
        assert_int_not_equal(access("many-slice6.png", F_OK), 0);
    }
}

static void a_private_depth_stencil_texture_shows_its_depth(void **state)
{
    (void)state;
    vkmtl_texture *texture = new_texture(
        (vkmtl_texture_descriptor){.texture_type = VKMTL_TEXTURE_TYPE_2D,
                                   .pixel_format = VKMTL_PIXEL_FORMAT_DEPTH32_FLOAT_STENCIL8,
                                   .width = 1,
                                   .storage_mode = VKMTL_STORAGE_MODE_PRIVATE});
    vkmtl_device *device = vkmtl_resource_device(texture);
    vkmtl_buffer *depth = vkmtl_device_new_buffer_with_bytes(device, &(float){0.25f}, 4,
                                                             VKMTL_RESOURCE_STORAGE_MODE_SHARED);
    vkmtl_command_queue *queue = vkmtl_device_new_command_queue(device);
    vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(queue);
    vkmtl_blit_encoder *blit = vkmtl_command_buffer_new_blit_encoder(commands);
    vkmtl_blit_encoder_copy_buffer_to_texture(
        blit, (vkmtl_buffer_location){.buffer = depth, .bytes_per_row = 4},
        (vkmtl_texture_location){.texture = texture}, (vkmtl_size){1, 1, 1},
        VKMTL_BLIT_OPTION_DEPTH_FROM_DEPTH_STENCIL);
    vkmtl_blit_encoder_end_encoding(blit);
    vkmtl_command_buffer_commit(commands);
    vkmtl_command_buffer_wait_until_completed(commands);
    vkmtl_release(blit);
    vkmtl_release(commands);
    vkmtl_release(queue);
    vkmtl_release(depth);

    dump(texture, ".", "depth");
    assert_int_equal(read_png("depth.png").last_pixel[0], 0x4000);
}

static void a_name_stays_inside_the_folder_which_is_created(void **state)
{
    (void)state;
    dump(new_2d(VKMTL_PIXEL_FORMAT_R8_UNORM, 5, 1), "new/folder", "../%s my-frame");
    assert_int_equal(read_png("new/folder/____s_my-frame.png").width, 5);
    dump(new_2d(VKMTL_PIXEL_FORMAT_R8_UNORM, 6, 1), "new/folder/", NULL);
    assert_int_equal(read_png("new/folder/image.png").width, 6);
}

static void what_cannot_be_dumped_gives_the_reason(void **state)
{
    (void)state;
    expect_refusal(NULL, ".", "no texture");
    expect_refusal(new_2d(VKMTL_PIXEL_FORMAT_BC1_RGBA, 4, 4), ".", "compressed");
    expect_refusal(
        new_texture((vkmtl_texture_descriptor){.texture_type = VKMTL_TEXTURE_TYPE_2D_MULTISAMPLE,
                                               .pixel_format = VKMTL_PIXEL_FORMAT_R8_UNORM,
                                               .width = 1,
                                               .sample_count = 4,
                                               .storage_mode = VKMTL_STORAGE_MODE_PRIVATE}),
        ".", "multisampled");
    assert_int_not_equal(access("refused.png", F_OK), 0);

    assert_int_equal(mkdir("refused.png", 0700), 0);
    expect_refusal(new_2d(VKMTL_PIXEL_FORMAT_R8_UNORM, 1, 1), ".",
                   "cannot write ./refused.png: Is a directory");
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, enter_empty_folder, remove_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(each_encoding_becomes_the_colour_that_it_stands_for),
        TEST(texels_that_share_chroma_keep_their_own_green),
        TEST(a_row_may_be_longer_than_a_deflate_block),
        TEST(each_face_and_depth_slice_gets_a_file),
        TEST(a_private_depth_stencil_texture_shows_its_depth),
        TEST(a_name_stays_inside_the_folder_which_is_created),
        TEST(what_cannot_be_dumped_gives_the_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
