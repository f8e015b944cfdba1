/*
 * png_tool write FILE KIND WIDTH HEIGHT   Draws black and white squares in one kind of PNG.
 * png_tool pixel FILE X Y                 Prints the picture's size and one pixel as RGBA.
 */
#include <png.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static const struct kind {
    const char *name;
    int color_type, bit_depth;
    bool interlaced;
} kinds[] = {
    {"rgba8", PNG_COLOR_TYPE_RGBA, 8, false},
    {"rgb8", PNG_COLOR_TYPE_RGB, 8, false},
    {"rgba16", PNG_COLOR_TYPE_RGBA, 16, false},
    {"grey1", PNG_COLOR_TYPE_GRAY, 1, false},
    {"grey16", PNG_COLOR_TYPE_GRAY, 16, false},
    {"grey-alpha", PNG_COLOR_TYPE_GRAY_ALPHA, 8, false},
    {"palette", PNG_COLOR_TYPE_PALETTE, 4, false},
    {"interlaced", PNG_COLOR_TYPE_RGB, 16, true},
};

/* Below 8 bits, libpng takes one sample a byte and packs them. */
static void draw_row(const struct kind *kind, size_t channels, uint32_t width, uint32_t y,
                     uint8_t *row)
{
    size_t sample_size = kind->bit_depth == 16 ? 2 : 1;
    uint8_t white = kind->bit_depth < 8 ? 1 : 0xFF;
    for (uint32_t x = 0; x < width; x++) {
        for (size_t channel = 0; channel < channels; channel++, row += sample_size) {
            bool is_alpha = kind->color_type & PNG_COLOR_MASK_ALPHA && channel == channels - 1;
            memset(row, is_alpha || (x / 8 + y / 8) % 2 ? white : 0, sample_size);
        }
    }
}

static int write_squares(const char *path, const struct kind *kind, uint32_t width, uint32_t height)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        return EXIT_FAILURE;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, width, height, kind->bit_depth, kind->color_type,
                 kind->interlaced ? PNG_INTERLACE_ADAM7 : PNG_INTERLACE_NONE, 0, 0);
    if (kind->color_type == PNG_COLOR_TYPE_PALETTE)
        png_set_PLTE(png, info, (png_color[]){{0, 0, 0}, {255, 255, 255}}, 2);
    png_write_info(png, info);
    png_set_packing(png);

    uint8_t *row = png_malloc(png, (size_t)width * 8);
    for (int pass = png_set_interlace_handling(png); pass > 0; pass--) {
        for (uint32_t y = 0; y < height; y++) {
            draw_row(kind, png_get_channels(png, info), width, y, row);
            png_write_row(png, row);
        }
    }
    png_write_end(png, NULL);
    png_free(png, row);
    png_destroy_write_struct(&png, &info);
    return fclose(file) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int print_pixel(const char *path, uint32_t x, uint32_t y)
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_file(&image, path) || x >= image.width || y >= image.height)
        return EXIT_FAILURE;
    image.format = PNG_FORMAT_RGBA;
    uint8_t(*pixels)[4] = calloc((size_t)image.width * image.height, sizeof *pixels);
    bool read = pixels && png_image_finish_read(&image, NULL, pixels, 0, NULL);
    if (read) {
        const uint8_t *pixel = pixels[(size_t)y * image.width + x];
        printf("%ux%u %02x%02x%02x%02x\n", image.width, image.height, pixel[0], pixel[1], pixel[2],
               pixel[3]);
    }
    free(pixels);
    return read ? EXIT_SUCCESS : EXIT_FAILURE;
}

static uint32_t number(const char *text)
{
    return (uint32_t)strtoul(text, NULL, 10);
}

int main(int argc, char **argv)
{
    if (argc == 5 && strcmp(argv[1], "pixel") == 0)
        return print_pixel(argv[2], number(argv[3]), number(argv[4]));
    for (size_t i = 0; argc == 6 && i < sizeof kinds / sizeof *kinds; i++) {
        if (strcmp(argv[1], "write") == 0 && strcmp(argv[3], kinds[i].name) == 0)
            return write_squares(argv[2], &kinds[i], number(argv[4]), number(argv[5]));
    }
    fputs("png_tool: wrong arguments\n", stderr);
    return EXIT_FAILURE;
}
