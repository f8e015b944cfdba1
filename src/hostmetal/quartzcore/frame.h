/* A texture of a layer's ring, which can say when the GPU is done with it. */
#ifndef HOSTMETAL_QUARTZCORE_FRAME_H
#define HOSTMETAL_QUARTZCORE_FRAME_H

#include "metal/texture.h"

/* What waits for the committed work on a frame. */
struct frame_waiter {
    void (*ready)(struct frame_waiter *waiter);
};

extern struct class_spec frame_class;

bool require_drawable_format(struct call call, MTLPixelFormat format);
/* A texture on a new IOSurface; NULL with a message. `shape` is valid. */
struct texture *frame_texture_new(struct call call, struct device *device,
                                  const struct shape *shape, bool is_framebuffer_only);
/* Runs the waiter at once, or on the thread that finishes the last of that work. */
void frame_when_idle(struct texture *texture, struct frame_waiter *waiter);
/* Writes the texture as a PNG file, if VKMETAL_DUMP names a folder. */
void frame_dump(const struct texture *texture, size_t layer_number, size_t frame_number);

#endif
