/* Pixel buffers on the caller's bytes. */
#include "corevideo/pixel_buffer.h"
#include "system/numbers.h"

/* The caller's planes: one for a format that is not planar. */
struct lent_planes {
    size_t count;
    void *const *bytes;
    const size_t *widths, *heights, *bytes_per_row;
};

static void give_back(struct pixel_buffer *buffer)
{
    if (buffer->lent.release)
        buffer->lent.release(buffer->lender, buffer->lent.planes[0]);
    if (buffer->lent.release_planes)
        buffer->lent.release_planes(buffer->lender, buffer->lent.data, buffer->geometry.alloc_size,
                                    buffer->geometry.plane_count, buffer->lent.planes);
}

/* A plane of a picture with an odd side may be rounded either way. */
static bool adopt_plane(struct call call, struct geometry *geometry, struct lent_planes lent,
                        size_t index)
{
    struct plane *plane = geometry->plane_count ? &geometry->planes[index] : &geometry->whole;
    const size_t slack = index > 0, width = lent.widths[index], height = lent.heights[index];
    if (!REQUIRE(call, lent.bytes[index], "the bytes of plane %zu are NULL", index) ||
        !REQUIRE(call,
                 width && width <= MAX_SURFACE_SIDE && width + slack >= plane->width && height &&
                     height <= MAX_SURFACE_SIDE && height + slack >= plane->height,
                 "plane %zu is %zux%zu, but the picture needs %zux%zu", index, width, height,
                 plane->width, plane->height))
        return false;
    const size_t row = divide_up(width, plane->element_width) * plane->bytes_per_element;
    plane->width = width;
    plane->height = height;
    plane->bytes_per_row = lent.bytes_per_row[index];
    geometry->alloc_size = multiply_add(plane->bytes_per_row, height, geometry->alloc_size);
    return REQUIRE(call, plane->bytes_per_row >= row, "bytes per row is %zu, but a row takes %zu",
                   plane->bytes_per_row, row);
}

static CVReturn create(struct call call, size_t width, size_t height, OSType format,
                       struct lent_planes lent, CFDictionaryRef attributes,
                       CVPixelBufferRef *created)
{
    struct buffer_plan plan;
    if (!REQUIRE_RESULT(call, created))
        return kCVReturnInvalidArgument;
    const CVReturn result = buffer_plan_init(call, &plan, width, height, format, NULL);
    if (result != kCVReturnSuccess)
        return result;
    struct geometry *geometry = &plan.geometry;
    if (!REQUIRE(call, !pixel_format_is_compressed(format), "the format is compressed") ||
        !REQUIRE(call, lent.count == larger(geometry->plane_count, 1),
                 "the format has %zu planes, and %zu are given", larger(geometry->plane_count, 1),
                 lent.count))
        return kCVReturnInvalidPixelFormat;
    if (!REQUIRE(call, lent.bytes && lent.widths && lent.heights && lent.bytes_per_row,
                 "an array is NULL"))
        return kCVReturnInvalidArgument;
    geometry->alloc_size = 0;
    for (size_t i = 0; i < lent.count; i++) {
        if (!adopt_plane(call, geometry, lent, i))
            return kCVReturnInvalidArgument;
    }
    geometry->whole.bytes_per_row = lent.bytes_per_row[0];
    struct pixel_buffer *buffer = pixel_buffer_new(call, &plan, NULL, attributes);
    if (!buffer)
        return kCVReturnAllocationFailed;
    buffer->give_back = give_back;
    for (size_t i = 0; i < lent.count; i++)
        buffer->lent.planes[i] = lent.bytes[i];
    *created = &buffer->buffer;
    return kCVReturnSuccess;
}

CVReturn CVPixelBufferCreateWithBytes(CFAllocatorRef allocator UNUSED, size_t width, size_t height,
                                      OSType format, void *bytes, size_t bytes_per_row,
                                      CVPixelBufferReleaseBytesCallback release, void *context,
                                      CFDictionaryRef attributes, CVPixelBufferRef *created)
{
    const CVReturn result = create(THIS_FUNCTION, width, height, format,
                                   (struct lent_planes){1, &bytes, &width, &height, &bytes_per_row},
                                   attributes, created);
    if (result == kCVReturnSuccess) {
        struct pixel_buffer *buffer = (struct pixel_buffer *)*created;
        buffer->lent.release = release;
        buffer->lender = context;
    }
    return result;
}

CVReturn CVPixelBufferCreateWithPlanarBytes(
    CFAllocatorRef allocator UNUSED, size_t width, size_t height, OSType format, void *data,
    size_t data_size, size_t plane_count, void *planes[], size_t widths[], size_t heights[],
    size_t bytes_per_row[], CVPixelBufferReleasePlanarBytesCallback release, void *context,
    CFDictionaryRef attributes, CVPixelBufferRef *created)
{
    const CVReturn result =
        create(THIS_FUNCTION, width, height, format,
               (struct lent_planes){plane_count, planes, widths, heights, bytes_per_row},
               attributes, created);
    if (result == kCVReturnSuccess) {
        struct pixel_buffer *buffer = (struct pixel_buffer *)*created;
        buffer->geometry.alloc_size = data_size;
        buffer->lent.data = data;
        buffer->lent.release_planes = release;
        buffer->lender = context;
    }
    return result;
}
