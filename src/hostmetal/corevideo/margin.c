#include "corevideo/margin.h"

#include <string.h>

#include "system/numbers.h"

/* No plane has fewer than one element for this many pixels, across or down. */
enum {
    MAX_SUBSAMPLING = 2
};

struct margin margin_room(struct margin margin)
{
    /* A plane's size counts whole rows, so with a left margin it ends in the row after its last. */
    return (struct margin){
        .left = round_up(margin.left, (size_t)MAX_SUBSAMPLING * SURFACE_ROW_ALIGNMENT),
        .right = round_up(margin.right, MAX_SUBSAMPLING),
        .top = round_up(margin.top, MAX_SUBSAMPLING),
        .bottom = round_up(larger(margin.bottom, margin.left > 0), MAX_SUBSAMPLING),
    };
}

static struct margin in_elements(struct margin margin, struct plane_layout layout)
{
    const size_t across = (size_t)layout.x_divisor * layout.element_width;
    return (struct margin){divide_up(margin.left, across), divide_up(margin.right, across),
                           divide_up(margin.top, layout.y_divisor),
                           divide_up(margin.bottom, layout.y_divisor)};
}

void margin_inset(struct margin room, const struct pixel_layout *layout,
                  const struct geometry *picture, struct geometry *geometry)
{
    for (size_t i = 0; i < larger(layout->plane_count, 1); i++) {
        struct plane *plane = layout->plane_count ? &geometry->planes[i] : &geometry->whole;
        const struct margin elements = in_elements(room, layout->planes[i]);
        plane->width = geometry_plane(picture, i)->width;
        plane->height = geometry_plane(picture, i)->height;
        plane->offset +=
            elements.top * plane->bytes_per_row + elements.left * plane->bytes_per_element;
        plane->size = plane->height * plane->bytes_per_row;
    }
    geometry->whole.width = picture->whole.width;
    geometry->whole.height = picture->whole.height;
}

/* Copies the `size` bytes at `edge` to the next `count` places that are `step` apart. */
static void repeat(uint8_t *edge, size_t size, ptrdiff_t step, size_t count)
{
    for (uint8_t *place = edge; count; count--)
        memcpy(place += step, edge, size);
}

static void fill_plane(struct margin elements, const struct plane *plane, uint8_t *first)
{
    const size_t element = plane->bytes_per_element, pitch = plane->bytes_per_row,
                 columns = divide_up(plane->width, plane->element_width);
    for (size_t y = 0; y < plane->height; y++) {
        uint8_t *row = first + y * pitch;
        repeat(row, element, -(ptrdiff_t)element, elements.left);
        repeat(row + (columns - 1) * element, element, (ptrdiff_t)element, elements.right);
    }
    uint8_t *top = first - elements.left * element;
    const size_t row_bytes = (elements.left + columns + elements.right) * element;
    repeat(top, row_bytes, -(ptrdiff_t)pitch, elements.top);
    repeat(top + (plane->height - 1) * pitch, row_bytes, (ptrdiff_t)pitch, elements.bottom);
}

void margin_fill(struct margin margin, const struct geometry *geometry, uint8_t *bytes)
{
    const struct pixel_layout *layout = pixel_layout_find((OSType)geometry->pixel_format);
    for (size_t i = 0; i < larger(layout->plane_count, 1); i++) {
        const struct plane *plane = geometry_plane(geometry, i);
        fill_plane(in_elements(margin, layout->planes[i]), plane, bytes + plane->offset);
    }
}
