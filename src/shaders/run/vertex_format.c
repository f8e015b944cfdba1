#include "run/vertex_format.h"

#include <math.h>

#include "compiler/text.h"
#include "run/texels.h"

struct vertex_format {
    enum number {
        UINT,
        SINT,
        UNORM,
        SNORM,
        FLOAT
    } number;
    uint8_t components, bits; /* With 10 bits, the last has 2. */
    bool is_bgra;
};

#define TWO_TO_FOUR(kind, size)                                                                    \
    {kind, 2, size, false}, {kind, 3, size, false},                                                \
    {                                                                                              \
        kind, 4, size, false                                                                       \
    }
#define ONE(kind, size)                                                                            \
    {                                                                                              \
        kind, 1, size, false                                                                       \
    }

/* In the order of MTLVertexFormat. */
static const struct vertex_format formats[] = {
    [1] = TWO_TO_FOUR(UINT, 8),
    TWO_TO_FOUR(SINT, 8),
    TWO_TO_FOUR(UNORM, 8),
    TWO_TO_FOUR(SNORM, 8),
    TWO_TO_FOUR(UINT, 16),
    TWO_TO_FOUR(SINT, 16),
    TWO_TO_FOUR(UNORM, 16),
    TWO_TO_FOUR(SNORM, 16),
    TWO_TO_FOUR(FLOAT, 16),
    ONE(FLOAT, 32),
    TWO_TO_FOUR(FLOAT, 32),
    ONE(SINT, 32),
    TWO_TO_FOUR(SINT, 32),
    ONE(UINT, 32),
    TWO_TO_FOUR(UINT, 32),
    {SNORM, 4, 10, false},
    {UNORM, 4, 10, false},
    {UNORM, 4, 8, true},
    [45] = ONE(UINT, 8),
    ONE(SINT, 8),
    ONE(UNORM, 8),
    ONE(SNORM, 8),
    ONE(UINT, 16),
    ONE(SINT, 16),
    ONE(UNORM, 16),
    ONE(SNORM, 16),
    ONE(FLOAT, 16),
};

const struct vertex_format *vertex_format_find(size_t value)
{
    return value < COUNT_OF(formats) && formats[value].components ? &formats[value] : NULL;
}

enum hm_scalar vertex_format_scalar(const struct vertex_format *format)
{
    return format->number == UINT ? HM_UNSIGNED : format->number == SINT ? HM_SIGNED : HM_REAL;
}

size_t vertex_format_size(const struct vertex_format *format)
{
    return format->bits == 10 ? 4 : (size_t)format->components * format->bits / 8;
}

static float from_half(uint32_t code)
{
    const int exponent = (int)(code >> 10 & 31);
    const float fraction = (float)(code & 1023), size = exponent == 31 ? (fraction ? NAN : INFINITY)
                                                        : exponent
                                                            ? ldexpf(fraction + 1024, exponent - 25)
                                                            : ldexpf(fraction, -24);
    return code >> 15 ? -size : size;
}

union hm_value vertex_format_decode(const struct vertex_format *format, const uint8_t *bytes,
                                    enum hm_scalar wanted)
{
    uint32_t words[4] = {0};
    memcpy(words, bytes, vertex_format_size(format));
    union hm_value value = {{0, 0, 0, one_of(wanted)}};
    for (unsigned i = 0; i < format->components; i++) {
        const unsigned bits = format->bits == 10 && i == 3 ? 2 : format->bits,
                       start = i * format->bits, to = format->is_bgra && i % 2 == 0 ? 2 - i : i;
        const uint32_t largest = UINT32_MAX >> (32 - bits), half = largest / 2,
                       code = words[start / 32] >> start % 32 & largest;
        const bool is_signed = format->number == SINT || format->number == SNORM;
        const int64_t whole = is_signed && code > half ? (int64_t)code - largest - 1 : code;
        if (wanted != HM_REAL || (format->number == FLOAT && bits == 32))
            value.bits[to] = (uint32_t)whole;
        else if (format->number == FLOAT)
            value.real[to] = from_half(code);
        else if (format->number == UNORM || format->number == SNORM)
            value.real[to] = fmaxf((float)whole / (float)(is_signed ? half : largest), -1);
        else
            value.real[to] = (float)whole;
    }
    return value;
}
