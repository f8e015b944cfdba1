#include "png.h"

enum {
    ADLER_MODULUS = 65521,
    MAX_BLOCK_SIZE = 65535,
    COLOR_TYPE_GREY = 0,
    COLOR_TYPE_RGBA = 6,
};

static void put_bytes(struct png_writer *writer, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        writer->crc = writer->crc_table[(writer->crc ^ bytes[i]) & 0xFF] ^ writer->crc >> 8;
    fwrite(bytes, 1, size, writer->file);
}

static void put_word(struct png_writer *writer, uint32_t word)
{
    const uint8_t bytes[] = {word >> 24, word >> 16, word >> 8, word};
    put_bytes(writer, bytes, sizeof bytes);
}

static void begin_chunk(struct png_writer *writer, const char type[4], size_t size)
{
    put_word(writer, (uint32_t)size);
    writer->crc = UINT32_MAX;
    put_bytes(writer, (const uint8_t *)type, 4);
}

static void end_chunk(struct png_writer *writer)
{
    put_word(writer, ~writer->crc);
}

size_t png_row_size(struct png_shape shape)
{
    return (size_t)shape.width * (shape.is_grey ? 1 : 4) * (shape.bit_depth / 8);
}

void png_writer_init(struct png_writer *writer, FILE *file, struct png_shape shape)
{
    *writer = (struct png_writer){.file = file, .row_size = png_row_size(shape), .adler_low = 1};
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t crc = byte;
        for (int bit = 0; bit < 8; bit++)
            crc = crc & 1 ? 0xEDB88320 ^ crc >> 1 : crc >> 1;
        writer->crc_table[byte] = crc;
    }
    fputs("\x89PNG\r\n\x1A\n", file);

    const uint8_t format[5] = {shape.bit_depth, shape.is_grey ? COLOR_TYPE_GREY : COLOR_TYPE_RGBA};
    begin_chunk(writer, "IHDR", 8 + sizeof format);
    put_word(writer, shape.width);
    put_word(writer, shape.height);
    put_bytes(writer, format, sizeof format);
    end_chunk(writer);

    static const uint8_t zlib_header[] = {0x78, 0x01};
    begin_chunk(writer, "IDAT", sizeof zlib_header);
    put_bytes(writer, zlib_header, sizeof zlib_header);
    end_chunk(writer);
}

static void put_stored_block(struct png_writer *writer, const uint8_t *bytes, size_t size)
{
    const uint8_t header[] = {0, size, size >> 8, ~size, ~size >> 8};
    put_bytes(writer, header, sizeof header);
    put_bytes(writer, bytes, size);
    for (size_t i = 0; i < size; i++) {
        writer->adler_low = (writer->adler_low + bytes[i]) % ADLER_MODULUS;
        writer->adler_high = (writer->adler_high + writer->adler_low) % ADLER_MODULUS;
    }
}

void png_writer_add_row(struct png_writer *writer, const uint8_t *row)
{
    static const uint8_t no_filter = 0;
    size_t size = writer->row_size;
    size_t blocks = 1 + (size + MAX_BLOCK_SIZE - 1) / MAX_BLOCK_SIZE;
    begin_chunk(writer, "IDAT", 5 * blocks + 1 + size);
    put_stored_block(writer, &no_filter, 1);
    for (size_t at = 0; at < size; at += MAX_BLOCK_SIZE)
        put_stored_block(writer, row + at, size - at < MAX_BLOCK_SIZE ? size - at : MAX_BLOCK_SIZE);
    end_chunk(writer);
}

void png_writer_finish(struct png_writer *writer)
{
    static const uint8_t empty_last_block[] = {1, 0, 0, 0xFF, 0xFF};
    begin_chunk(writer, "IDAT", sizeof empty_last_block + 4);
    put_bytes(writer, empty_last_block, sizeof empty_last_block);
    put_word(writer, writer->adler_high << 16 | writer->adler_low);
    end_chunk(writer);
    begin_chunk(writer, "IEND", 0);
    end_chunk(writer);
}
