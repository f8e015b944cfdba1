#include "iosurface/pixel_layout.h"

#define PACKED(code, bytes, width)                                                                 \
    {                                                                                              \
        code, 0,                                                                                   \
        {                                                                                          \
            {                                                                                      \
                bytes, width, 1, 1                                                                 \
            }                                                                                      \
        }                                                                                          \
    }
#define TWO_PLANES(code, bytes, x, y)                                                              \
    {                                                                                              \
        code, 2,                                                                                   \
        {                                                                                          \
            {bytes, 1, 1, 1},                                                                      \
            {                                                                                      \
                2 * (bytes), 1, x, y                                                               \
            }                                                                                      \
        }                                                                                          \
    }
#define THREE_PLANES(code)                                                                         \
    {                                                                                              \
        code, 3,                                                                                   \
        {                                                                                          \
            {1, 1, 1, 1}, {1, 1, 2, 2},                                                            \
            {                                                                                      \
                1, 1, 2, 2                                                                         \
            }                                                                                      \
        }                                                                                          \
    }

static const struct pixel_layout layouts[] = {
    PACKED("BGRA", 4, 1),        PACKED("RGBA", 4, 1),        PACKED("l10r", 4, 1),
    PACKED("RGhA", 8, 1),        PACKED("RGfA", 16, 1),       PACKED("L008", 1, 1),
    PACKED("L016", 2, 1),        PACKED("2C08", 2, 1),        PACKED("2vuy", 4, 2),
    PACKED("yuvs", 4, 2),        TWO_PLANES("420v", 1, 2, 2), TWO_PLANES("420f", 1, 2, 2),
    TWO_PLANES("422v", 1, 2, 1), TWO_PLANES("422f", 1, 2, 1), TWO_PLANES("444v", 1, 1, 1),
    TWO_PLANES("444f", 1, 1, 1), TWO_PLANES("x420", 2, 2, 2), TWO_PLANES("xf20", 2, 2, 2),
    TWO_PLANES("x422", 2, 2, 1), TWO_PLANES("xf22", 2, 2, 1), TWO_PLANES("x444", 2, 1, 1),
    TWO_PLANES("xf44", 2, 1, 1), THREE_PLANES("y420"),        THREE_PLANES("f420"),
};

const struct pixel_layout *pixel_layout_find(OSType format)
{
    for (size_t i = 0; i < sizeof(layouts) / sizeof(*layouts); i++) {
        const char *code = layouts[i].code;
        if ((OSType)HOSTMETAL_FOURCC(code[0], code[1], code[2], code[3]) == format)
            return &layouts[i];
    }
    return NULL;
}
