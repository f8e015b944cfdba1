/* The planes that a four-character pixel format implies. */
#ifndef HOSTMETAL_IOSURFACE_PIXEL_LAYOUT_H
#define HOSTMETAL_IOSURFACE_PIXEL_LAYOUT_H

#include <CoreFoundation/CoreFoundation.h>

struct pixel_layout {
    char code[5];
    uint8_t plane_count; /* 0 for a format that is not planar, which still fills planes[0]. */
    struct plane_layout {
        uint8_t bytes_per_element, element_width;
        uint8_t x_divisor, y_divisor;
    } planes[3];
};

/* Whether the pixels are stored in a way that only the GPU understands. */
bool pixel_format_is_compressed(OSType format);
/* NULL for a format that hostmetal does not know. */
const struct pixel_layout *pixel_layout_find(OSType format);

#endif
