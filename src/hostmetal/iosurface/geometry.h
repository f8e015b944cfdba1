/* Where a surface's pixels lie. */
#ifndef HOSTMETAL_IOSURFACE_GEOMETRY_H
#define HOSTMETAL_IOSURFACE_GEOMETRY_H

#include "runtime/refusal.h"

enum {
    MAX_PLANES = 4,
    MAX_SURFACE_SIDE = 1 << 20,
    MAX_ELEMENT_BYTES = 256,
    MAX_ELEMENT_SIDE = 256,
    SURFACE_ROW_ALIGNMENT = 64,
    SURFACE_PLANE_ALIGNMENT = 4096,
};

#define OFFSET_UNSET SIZE_MAX

/* Before geometry_complete(), a 0, or OFFSET_UNSET for an offset, asks for the default. */
struct plane {
    size_t width, height;
    size_t bytes_per_element, element_width, element_height;
    size_t bytes_per_row;
    size_t offset, size;
};

struct geometry {
    size_t pixel_format;
    size_t alloc_size;
    size_t plane_count;
    struct plane whole; /* Also plane 0 of a surface that is not planar. */
    struct plane planes[MAX_PLANES];
};

bool geometry_from_properties(struct call call, CFDictionaryRef properties,
                              struct geometry *geometry);
/* Fills in the defaults, and checks that every pixel lies inside `alloc_size`. */
bool geometry_complete(struct call call, struct geometry *geometry);
/* NULL when there is no such plane. */
const struct plane *geometry_plane(const struct geometry *geometry, size_t index);
/* The same, with a refusal. */
const struct plane *require_plane(struct call call, const struct geometry *geometry, size_t index);

#endif
