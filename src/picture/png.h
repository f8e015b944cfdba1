/* Uncompressed PNG. The layer loads into other programs, so it brings neither libpng nor zlib. */
#ifndef VKMETAL_PICTURE_PNG_H
#define VKMETAL_PICTURE_PNG_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct png_shape {
    uint32_t width, height;
    bool is_grey;      /* else RGBA */
    uint8_t bit_depth; /* 8 or 16 */
};

/* Write errors show in ferror(file). */
struct png_writer {
    FILE *file;
    size_t row_size;
    uint32_t crc_table[256];
    uint32_t crc;
    uint32_t adler_low, adler_high;
};

size_t png_row_size(struct png_shape shape);

void png_writer_init(struct png_writer *writer, FILE *file, struct png_shape shape);
/* 16-bit samples are big-endian. */
void png_writer_add_row(struct png_writer *writer, const uint8_t *row);
void png_writer_finish(struct png_writer *writer);

#endif
