/* Writes texels as a PNG file, for the dumps of the layer and of hostmetal. */
#ifndef VKMETAL_PICTURE_FILE_H
#define VKMETAL_PICTURE_FILE_H

#include <vkmetal/pixel_format.h>

/* Room that a folder leaves in a path, for a file's name. */
enum {
    PICTURE_NAME_CAPACITY = 152
};

struct picture {
    vkmtl_pixel_format format; /* One that texel_format_find() knows. */
    size_t width, height, bytes_per_row;
    const uint8_t *texels;
};

/* On failure these two put the reason in `why`. */
bool picture_make_folders(const char *folder, char *why, size_t why_size);
/* Replaces the file, and leaves none behind on failure. */
bool picture_write(const struct picture *picture, const char *path, char *why, size_t why_size);

#endif
