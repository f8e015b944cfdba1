#include "iosurface/geometry.h"

#include "foundation/pages.h"
#include "iosurface/pixel_layout.h"
#include "system/numbers.h"

/* Drivers pad an image's height, and read a little past its end. Leaving room for both lets them
 * use a surface in place. */
enum {
    HEIGHT_PADDING = 4,
    SPARE_BYTES = 64
};

static size_t or_default(size_t value, size_t fallback)
{
    return value ? value : fallback;
}

static bool complete_elements(struct call call, struct plane *plane)
{
    plane->bytes_per_element = or_default(plane->bytes_per_element, 1);
    plane->element_width = or_default(plane->element_width, 1);
    plane->element_height = or_default(plane->element_height, 1);
    return REQUIRE(call,
                   plane->width && plane->height &&
                       larger(plane->width, plane->height) <= MAX_SURFACE_SIDE,
                   "width and height must be 1 to %d, but are %zu and %zu", MAX_SURFACE_SIDE,
                   plane->width, plane->height) &&
           REQUIRE(
               call,
               plane->bytes_per_element <= MAX_ELEMENT_BYTES &&
                   larger(plane->element_width, plane->element_height) <= MAX_ELEMENT_SIDE,
               "an element has at most %d bytes and %d pixels a side, not %zu bytes and %zux%zu",
               MAX_ELEMENT_BYTES, MAX_ELEMENT_SIDE, plane->bytes_per_element, plane->element_width,
               plane->element_height);
}

/* How far the planes so far reach: their own bytes, and with their padding. */
struct extent {
    size_t needed, padded;
};

static bool complete_plane(struct call call, struct plane *plane, struct extent *extent)
{
    if (!complete_elements(call, plane))
        return false;
    const size_t row = divide_up(plane->width, plane->element_width) * plane->bytes_per_element;
    const size_t rows = divide_up(plane->height, plane->element_height);
    plane->bytes_per_row = or_default(plane->bytes_per_row, round_up(row, SURFACE_ROW_ALIGNMENT));
    if (plane->offset == OFFSET_UNSET)
        plane->offset = round_up(extent->padded, SURFACE_PLANE_ALIGNMENT);
    const size_t pixels = multiply_add(plane->bytes_per_row, rows, 0);
    plane->size = or_default(plane->size, pixels);
    if (!REQUIRE(call, plane->bytes_per_row >= row, "bytes per row is %zu, but a row takes %zu",
                 plane->bytes_per_row, row) ||
        !REQUIRE(call, plane->size >= pixels, "a plane's size is %zu, but its rows take %zu",
                 plane->size, pixels) ||
        !REQUIRE(call, range_fits(plane->offset, plane->size, MAX_ALLOCATION),
                 "a plane of %zu bytes at offset %zu passes the limit of %zu", plane->size,
                 plane->offset, MAX_ALLOCATION))
        return false;
    const size_t padded = plane->bytes_per_row * round_up(rows, HEIGHT_PADDING) + SPARE_BYTES;
    extent->needed = larger(extent->needed, plane->offset + plane->size);
    extent->padded = larger(extent->padded, plane->offset + larger(padded, plane->size));
    return true;
}

/* A surface with only a size is one row of bytes; a known format implies its element. */
static void infer_whole(struct geometry *geometry)
{
    struct plane *whole = &geometry->whole;
    if (!whole->width && !whole->height && !geometry->plane_count && geometry->alloc_size) {
        whole->width = whole->bytes_per_row = smaller(geometry->alloc_size, MAX_SURFACE_SIDE);
        whole->height = 1;
    }
    const struct pixel_layout *layout = pixel_layout_find((OSType)geometry->pixel_format);
    if (layout && !layout->plane_count && !whole->bytes_per_element) {
        whole->bytes_per_element = layout->planes[0].bytes_per_element;
        whole->element_width = or_default(whole->element_width, layout->planes[0].element_width);
    }
}

bool geometry_complete(struct call call, struct geometry *geometry)
{
    if (!REQUIRE(call, geometry->plane_count <= MAX_PLANES,
                 "a surface has at most %d planes, not %zu", MAX_PLANES, geometry->plane_count) ||
        !REQUIRE(call, geometry->pixel_format <= UINT32_MAX,
                 "the pixel format does not fit in 32 bits"))
        return false;
    infer_whole(geometry);
    struct plane *whole = &geometry->whole;
    struct extent extent = {0};
    bool valid = geometry->plane_count ? complete_elements(call, whole)
                                       : complete_plane(call, whole, &extent);
    for (size_t i = 0; valid && i < geometry->plane_count; i++)
        valid = complete_plane(call, &geometry->planes[i], &extent);
    if (!valid)
        return false;
    if (geometry->plane_count) {
        whole->bytes_per_row = or_default(whole->bytes_per_row, geometry->planes[0].bytes_per_row);
        whole->offset = 0;
    }
    geometry->alloc_size = or_default(geometry->alloc_size, round_up(extent.padded, page_size()));
    return REQUIRE(call, geometry->alloc_size >= extent.needed,
                   "the allocation size is %zu, but the pixels take %zu", geometry->alloc_size,
                   extent.needed) &&
           REQUIRE(call, geometry->alloc_size <= MAX_ALLOCATION, "%zu bytes pass the limit of %zu",
                   geometry->alloc_size, MAX_ALLOCATION);
}

const struct plane *geometry_plane(const struct geometry *geometry, size_t index)
{
    if (index < geometry->plane_count)
        return &geometry->planes[index];
    return index == 0 ? &geometry->whole : NULL;
}

const struct plane *require_plane(struct call call, const struct geometry *geometry, size_t index)
{
    const struct plane *plane = geometry_plane(geometry, index);
    return REQUIRE(call, plane, "there is no plane %zu in a surface of %zu", index,
                   geometry->plane_count)
               ? plane
               : NULL;
}
