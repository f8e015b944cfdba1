/* CVPixelBuffer. Each lies on an IOSurface, but shows it only when it was asked to have one. */
#ifndef HOSTMETAL_COREVIDEO_PIXEL_BUFFER_H
#define HOSTMETAL_COREVIDEO_PIXEL_BUFFER_H

#include <CoreVideo/CVPixelBuffer.h>

#include "iosurface/surface.h"

struct pixel_buffer {
    struct tracked tracked;
    IOSurfaceRef surface;
    bool shows_surface;
    atomic_size_t locks;
};

extern struct class_spec pixel_buffer_class;

/* `attributes` may be NULL. Leaves `value` alone when the key is absent. */
bool read_attribute(struct call call, CFDictionaryRef attributes, CFStringRef key, size_t *value);

#endif
