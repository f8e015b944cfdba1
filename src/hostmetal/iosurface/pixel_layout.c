#include "iosurface/pixel_layout.h"

/* clang-format off */
#define PACKED(code, bytes, width) {code, 0, {{bytes, width, 1, 1}}}
#define TWO_PLANES(code, bytes, x, y) {code, 2, {{bytes, 1, 1, 1}, {2 * (bytes), 1, x, y}}}
#define THREE_PLANES(code) {code, 3, {{1, 1, 1, 1}, {1, 1, 2, 2}, {1, 1, 2, 2}}}
#define WITH_ALPHA_PLANE(code, bytes, xy) \
    {code, 3, {{bytes, 1, 1, 1}, {2 * (bytes), 1, xy, xy}, {bytes, 1, 1, 1}}}
/* The lossless and the lossy form. Their texels are kept as those of the plain format. */
#define COMPRESSED(kind, code, ...) kind("&" code, __VA_ARGS__), kind("-" code, __VA_ARGS__)

static const struct pixel_layout layouts[] = {
    PACKED("BGRA", 4, 1), PACKED("RGBA", 4, 1), PACKED("ABGR", 4, 1), PACKED("\0\0\0\x20", 4, 1),
    PACKED("\0\0\0\x18", 3, 1), PACKED("24BG", 3, 1), PACKED("L565", 2, 1),
    PACKED("l10r", 4, 1), PACKED("w30r", 4, 1), PACKED("w40a", 8, 1), PACKED("l64r", 8, 1),
    PACKED("b64a", 8, 1), PACKED("RGhA", 8, 1), PACKED("RGfA", 16, 1),
    PACKED("L008", 1, 1), PACKED("L010", 2, 1), PACKED("L012", 2, 1), PACKED("L016", 2, 1),
    PACKED("L00h", 2, 1), PACKED("L00f", 4, 1),
    PACKED("2C08", 2, 1), PACKED("2C16", 4, 1), PACKED("2C0h", 4, 1), PACKED("2C0f", 8, 1),
    PACKED("hdep", 2, 1), PACKED("fdep", 4, 1), PACKED("hdis", 2, 1), PACKED("fdis", 4, 1),
    PACKED("2vuy", 4, 2), PACKED("yuvs", 4, 2), PACKED("yuvf", 4, 2), PACKED("v216", 8, 2),
    PACKED("v308", 3, 1), PACKED("v408", 4, 1), PACKED("v410", 4, 1), PACKED("y408", 4, 1),
    PACKED("y416", 8, 1), PACKED("r408", 4, 1), PACKED("r4fl", 16, 1),
    PACKED("b48r", 6, 1), PACKED("b16g", 2, 1), PACKED("w40m", 8, 1),
    TWO_PLANES("420v", 1, 2, 2), TWO_PLANES("420f", 1, 2, 2),
    TWO_PLANES("422v", 1, 2, 1), TWO_PLANES("422f", 1, 2, 1),
    TWO_PLANES("444v", 1, 1, 1), TWO_PLANES("444f", 1, 1, 1),
    TWO_PLANES("x420", 2, 2, 2), TWO_PLANES("xf20", 2, 2, 2),
    TWO_PLANES("x422", 2, 2, 1), TWO_PLANES("xf22", 2, 2, 1),
    TWO_PLANES("x444", 2, 1, 1), TWO_PLANES("xf44", 2, 1, 1),
    TWO_PLANES("sv22", 2, 2, 1), TWO_PLANES("sv44", 2, 1, 1),
    THREE_PLANES("y420"), THREE_PLANES("f420"),
    WITH_ALPHA_PLANE("v0a8", 1, 2), WITH_ALPHA_PLANE("s4as", 2, 1),
    COMPRESSED(PACKED, "BGA", 4, 1), PACKED("&RhA", 8, 1),
    COMPRESSED(TWO_PLANES, "8v0", 1, 2, 2), COMPRESSED(TWO_PLANES, "8f0", 1, 2, 2),
    COMPRESSED(TWO_PLANES, "xv0", 2, 2, 2), COMPRESSED(TWO_PLANES, "xv2", 2, 2, 1),
    TWO_PLANES("&xf0", 2, 2, 2),
};
/* clang-format on */

bool pixel_format_is_compressed(OSType format)
{
    return format >> 24 == '&' || format >> 24 == '-';
}

const struct pixel_layout *pixel_layout_find(OSType format)
{
    for (size_t i = 0; i < sizeof(layouts) / sizeof(*layouts); i++) {
        const char *code = layouts[i].code;
        if ((OSType)HOSTMETAL_FOURCC(code[0], code[1], code[2], code[3]) == format)
            return &layouts[i];
    }
    return NULL;
}
