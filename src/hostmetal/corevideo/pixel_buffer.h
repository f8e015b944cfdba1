/* CVPixelBuffer. Unless it is on the caller's bytes it lies on an IOSurface, which it shows only
 * when it was asked to have one. */
#ifndef HOSTMETAL_COREVIDEO_PIXEL_BUFFER_H
#define HOSTMETAL_COREVIDEO_PIXEL_BUFFER_H

#include <CoreVideo/CVPixelBuffer.h>

#include "corevideo/buffer.h"
#include "corevideo/margin.h"
#include "iosurface/pixel_layout.h"
#include "iosurface/surface.h"

struct pixel_buffer {
    struct __CVBuffer buffer;
    struct geometry geometry;
    struct margin margin;
    IOSurfaceRef surface; /* NULL on the caller's bytes. */
    bool shows_surface;
    atomic_size_t locks[2]; /* For writing, and for reading only. */
    /* Gives the memory back to `lender`, when the buffer dies. May be NULL. */
    void (*give_back)(struct pixel_buffer *buffer);
    void *lender;
    struct {
        const void *data, *planes[MAX_PLANES];
        CVPixelBufferReleaseBytesCallback release;
        CVPixelBufferReleasePlanarBytesCallback release_planes;
    } lent;
};

/* What the arguments and attributes of a new buffer come to. */
struct buffer_plan {
    struct geometry geometry;
    struct margin margin;
    bool shows_surface;
};

extern struct class_spec pixel_buffer_class;

/* `attributes` may be NULL. Leaves `value` alone when the key is absent. */
bool read_attribute(struct call call, CFDictionaryRef attributes, CFStringRef key, size_t *value);
/* NULL with a refusal. */
const struct pixel_layout *require_layout(struct call call, OSType format);
CVReturn buffer_plan_init(struct call call, struct buffer_plan *plan, size_t width, size_t height,
                          OSType format, CFDictionaryRef attributes);
/* `surface` may be NULL. Gives NULL with a message. */
struct pixel_buffer *pixel_buffer_new(struct call call, const struct buffer_plan *plan,
                                      IOSurfaceRef surface, CFDictionaryRef attributes);

/* Also clears the result. */
#define REQUIRE_RESULT(call, created)                                                              \
    (REQUIRE(call, created, "the pointer for the result is NULL") && (*(created) = NULL, true))

#endif
