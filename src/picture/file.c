#include "file.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "texel.h"

bool picture_make_folders(const char *folder, char *why, size_t why_size)
{
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/", folder) >= PATH_MAX - PICTURE_NAME_CAPACITY) {
        snprintf(why, why_size, "the folder's name is too long");
        return false;
    }
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST) {
            snprintf(why, why_size, "cannot create %s: %s", path, strerror(errno));
            return false;
        }
        *slash = '/';
    }
    return true;
}

static bool write_rows(const struct picture *picture, FILE *file)
{
    const struct texel_format *format = texel_format_find(picture->format);
    const struct png_shape shape = texel_png_shape(format, picture->width, picture->height);
    uint8_t *samples = malloc(png_row_size(shape));
    if (!samples)
        return false;
    struct png_writer writer;
    png_writer_init(&writer, file, shape);
    for (size_t y = 0; y < picture->height; y++) {
        texel_convert_row(format, picture->texels + y * picture->bytes_per_row, shape, samples);
        png_writer_add_row(&writer, samples);
    }
    png_writer_finish(&writer);
    free(samples);
    return !ferror(file);
}

bool picture_write(const struct picture *picture, const char *path, char *why, size_t why_size)
{
    FILE *file = fopen(path, "wbe");
    const bool written = file && write_rows(picture, file);
    if (file && fclose(file) == 0 && written)
        return true;
    snprintf(why, why_size, "cannot write %s: %s", path, strerror(errno));
    if (file)
        remove(path);
    return false;
}
