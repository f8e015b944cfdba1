/* CVBuffer and CVImageBuffer: the parent of pixel buffers and of their textures. */
#ifndef HOSTMETAL_COREVIDEO_BUFFER_H
#define HOSTMETAL_COREVIDEO_BUFFER_H

#include <CoreVideo/CVImageBuffer.h>

#include "foundation/tracked.h"
#include "iosurface/values.h"

struct __CVBuffer {
    struct tracked tracked;
    struct values attachments[2]; /* By mode. A key is in at most one. */
    size_t width, height;
};

extern struct class_spec video_buffer_class;

/* Ends the dealloc of a child class. */
void video_buffer_free(CVBufferRef buffer);
bool require_video_buffer(struct call call, CVBufferRef buffer);
/* Sets the attachments that the attributes of a new buffer ask for. `attributes` may be NULL. */
void video_buffer_attach_defaults(struct call call, CVBufferRef buffer, CFDictionaryRef attributes);

#endif
