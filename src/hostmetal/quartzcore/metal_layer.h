/* CAMetalLayer: a ring of textures. Nothing shows them, so a presented one is free at once. */
#ifndef HOSTMETAL_QUARTZCORE_METAL_LAYER_H
#define HOSTMETAL_QUARTZCORE_METAL_LAYER_H

#include <pthread.h>

#include "metal/texture.h"
#include "quartzcore/layer.h"

enum {
    MAX_DRAWABLES = 3
};

struct ring_slot {
    struct texture *texture; /* NULL until it is first needed. */
    bool is_taken;
};

struct metal_layer {
    struct layer layer;
    struct device *device;
    MTLPixelFormat format;
    CGSize drawable_size;
    bool has_drawable_size;
    BOOL is_framebuffer_only, allows_timeout, syncs_with_display, presents_with_transaction,
        wants_extended_range;
    struct CGColorSpace *color_space;
    size_t number; /* From 1; 0 until init. */

    /* Guards what follows. */
    pthread_mutex_t lock;
    pthread_cond_t slot_freed;
    size_t maximum_count;
    struct ring_slot slots[MAX_DRAWABLES];
    size_t next_slot, taken_count, drawable_count;
    double last_due;
};

extern struct class_spec metal_layer_class;

/* Waits for a slot, and gives it a texture as the layer now describes. NULL after the timeout, or
 * with a message. */
struct ring_slot *layer_take_slot(struct call call, struct metal_layer *layer, size_t *serial);
void layer_free_slot(struct metal_layer *layer, struct ring_slot *slot);
/* When to present a frame: not before `time`, nor sooner than `gap` after the one before it. */
double layer_schedule(struct metal_layer *layer, double time, double gap);

#endif
