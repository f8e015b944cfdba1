/* RGBA pictures in host memory, and PNG files. */
#ifndef EXAMPLE_PICTURE_H
#define EXAMPLE_PICTURE_H

#include <stddef.h>
#include <stdint.h>

struct pixel {
    uint8_t r, g, b, a;
};

/* Rows are packed. The owner frees `pixels`. */
struct picture {
    uint32_t width, height;
    struct pixel *pixels;
};

struct picture picture_new(uint32_t width, uint32_t height);
/* Takes every kind of PNG, up to Metal's 16,384 pixels a side. */
struct picture picture_read(const char *path);
void picture_write(struct picture picture, const char *path);

/* Fails, naming the first pixel that differs, unless the two are the same. */
void picture_check(struct picture actual, struct picture expected);

static inline struct pixel *picture_at(struct picture picture, uint32_t x, uint32_t y)
{
    return &picture.pixels[(size_t)y * picture.width + x];
}

#endif
