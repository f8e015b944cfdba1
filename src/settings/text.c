#include "text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct encoding {
    size_t unit_size;
    bool big_endian;
};

static uint32_t read_unit(const uint8_t *bytes, struct encoding encoding)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.unit_size; i++)
        unit = unit << 8 | bytes[encoding.big_endian ? i : encoding.unit_size - 1 - i];
    return unit;
}

/* A settings file starts with a byte-order mark or an ASCII character; either shows the width. */
static struct encoding detect_encoding(const uint8_t *bytes, size_t size)
{
    static const struct encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof wide / sizeof *wide; i++) {
        uint32_t first = size >= wide[i].unit_size ? read_unit(bytes, wide[i]) : 0;
        if (first == 0xFEFF || (first > 0 && first < 0x80))
            return wide[i];
    }
    return (struct encoding){1, false};
}

static char *append_utf8(char *out, uint32_t code)
{
    static const uint8_t lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(lead[trailing] | code >> (6 * trailing));
    while (trailing--)
        *out++ = (char)(0x80 | (code >> (6 * trailing) & 0x3F));
    return out;
}

static bool transcode(const uint8_t *bytes, size_t size, struct encoding encoding, char *out)
{
    size_t step = encoding.unit_size;
    if (size % step)
        return false;
    uint32_t previous = 0;
    for (size_t at = 0; at < size; at += step) {
        uint32_t code = read_unit(bytes + at, encoding);
        if (step == 2 && (code & 0xFC00) == 0xD800 && at + step < size) {
            at += step;
            uint32_t low = read_unit(bytes + at, encoding);
            if ((low & 0xFC00) != 0xDC00)
                return false;
            code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
        }
        if (code == 0 || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
            return false;

        if (code == '\r')
            *out++ = '\n';
        else if (step > 1 && code >= 0x80)
            out = append_utf8(out, code);
        else if (code != '\n' || previous != '\r')
            *out++ = (char)code;
        previous = code;
    }
    return true;
}

char *text_decode(const uint8_t *bytes, size_t size)
{
    /* Two bytes of UTF-16 grow to at most three. */
    char *text = calloc(size + size / 2 + 1, 1);
    if (text && !transcode(bytes, size, detect_encoding(bytes, size), text)) {
        free(text);
        errno = EILSEQ;
        return NULL;
    }
    return text;
}

/* The last is the byte-order mark, which also turns up mid-file where files were joined. */
static const char *const spaces[] = {
    " ", "\t", "\v", "\f", "\xC2\xA0", "\xE2\x80\x8B", "\xE3\x80\x80", "\xEF\xBB\xBF",
};

static size_t space_length(const char *text)
{
    for (size_t i = 0; i < sizeof spaces / sizeof *spaces; i++) {
        if (strncmp(text, spaces[i], strlen(spaces[i])) == 0)
            return strlen(spaces[i]);
    }
    return 0;
}

char *text_trim(char *text)
{
    while (space_length(text))
        text += space_length(text);
    char *end = text;
    for (char *at = text; *at;) {
        size_t space = space_length(at);
        if (space)
            at += space;
        else
            end = ++at;
    }
    *end = '\0';
    return text;
}

size_t text_character_length(const char *text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)text;
    if (bytes[0] < 0x80)
        return 1;
    const size_t length = 1 + (bytes[0] >= 0xC0) + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (length == 1 || bytes[0] > 0xF4)
        return 0;
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= least[length] && code <= 0x10FFFF && !is_surrogate ? length : 0;
}

bool text_is_utf8(const char *text)
{
    for (size_t length; *text; text += length) {
        length = text_character_length(text);
        if (!length)
            return false;
    }
    return true;
}
