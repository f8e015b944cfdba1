/* CALayer: a size and a few properties, on no screen. */
#ifndef HOSTMETAL_QUARTZCORE_LAYER_H
#define HOSTMETAL_QUARTZCORE_LAYER_H

#include <CoreGraphics/CGGeometry.h>

#include "runtime/object.h"

struct layer {
    struct object object;
    CGRect bounds;
    CGPoint position; /* Of the centre. */
    CGFloat contents_scale;
    BOOL is_opaque, is_hidden;
    struct string *name;
};

extern struct class_spec layer_class;

void layer_init(struct layer *layer);
/* Ends the dealloc of a child class. */
void layer_free(struct layer *layer);

#endif
