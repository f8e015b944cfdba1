#include "picture.h"

#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "program.h"

enum {
    MAX_SIDE = 16384,
};

struct picture picture_new(uint32_t width, uint32_t height)
{
    struct picture picture = {width, height, calloc((size_t)width * height, sizeof(struct pixel))};
    if (!picture.pixels)
        fail("no memory for a picture of %ux%u", width, height);
    return picture;
}

struct source {
    const char *path;
    FILE *file;
};

static void on_png_error(png_structp png, png_const_charp message)
{
    const struct source *source = png_get_error_ptr(png);
    if (ferror(source->file))
        message = strerror(errno);
    else if (feof(source->file))
        message = "the file ends too soon to be a PNG";
    fail("cannot read %s: %s", source->path, message);
}

/* Warnings concern chunks that do not affect the pixels. */
static void on_png_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

struct picture picture_read(const char *path)
{
    struct source source = {path, fopen(path, "rb")};
    if (!source.file)
        fail("cannot read %s: %s", path, strerror(errno));
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, &source, on_png_error, on_png_warning);
    png_infop info = png_create_info_struct(png);
    if (!info)
        fail("no memory to read %s", path);
    png_init_io(png, source.file);
    png_read_info(png, info);
    uint32_t width = png_get_image_width(png, info), height = png_get_image_height(png, info);
    if (width > MAX_SIDE || height > MAX_SIDE)
        fail("%s is %ux%u, but a texture's side is at most %d", path, width, height, MAX_SIDE);

    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFF, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);

    struct picture picture = picture_new(width, height);
    for (int pass = 0; pass < passes; pass++) {
        for (uint32_t y = 0; y < height; y++)
            png_read_row(png, (png_bytep)picture_at(picture, 0, y), NULL);
    }
    png_read_end(png, NULL);
    png_destroy_read_struct(&png, &info, NULL);
    fclose(source.file);
    return picture;
}

void picture_write(struct picture picture, const char *path)
{
    png_image image = {
        .version = PNG_IMAGE_VERSION,
        .width = picture.width,
        .height = picture.height,
        .format = PNG_FORMAT_RGBA,
    };
    FILE *file = fopen(path, "wb");
    if (!file || !png_image_write_to_stdio(&image, file, 0, picture.pixels, 0, NULL) ||
        fclose(file) != 0)
        fail("cannot write %s: %s", path, strerror(errno));
}

void picture_check(struct picture actual, struct picture expected)
{
    for (uint32_t y = 0; y < expected.height; y++) {
        for (uint32_t x = 0; x < expected.width; x++) {
            struct pixel a = *picture_at(actual, x, y), e = *picture_at(expected, x, y);
            if (memcmp(&a, &e, sizeof a) != 0)
                fail("pixel (%u, %u) is %02x%02x%02x%02x, but the CPU makes it %02x%02x%02x%02x", x,
                     y, a.r, a.g, a.b, a.a, e.r, e.g, e.b, e.a);
        }
    }
}
