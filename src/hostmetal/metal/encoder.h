/* MTLCommandEncoder: what the kinds of encoder have in common. */
#ifndef HOSTMETAL_METAL_ENCODER_H
#define HOSTMETAL_METAL_ENCODER_H

#include "metal/fence.h"

struct encoder {
    struct tracked tracked;
    struct device *device;
    struct command_buffer *commands; /* Retained; NULL after endEncoding. */
    /* Fences are updated once all of the encoder's work is done. */
    struct fence **updated_fences;
    size_t updated_fence_count;
    /* Records what comes last, and frees what the kind owns. May be NULL. */
    void (*finish)(struct call call, struct encoder *encoder);
};

extern struct class_spec encoder_class;

/* Autoreleased. `spec` is a child of encoder_class, and the command buffer is idle. */
struct encoder *encoder_begin(struct call call, struct command_buffer *commands,
                              const struct class_spec *spec);
bool require_open(struct call call, const struct encoder *encoder);
/* A resource of the class `spec`, on the command buffer's device. */
bool require_resource(struct call call, const struct command_buffer *commands,
                      const struct resource *resource, const struct class_spec *spec,
                      const char *name);

/* Methods. A render encoder's also take stages, which change nothing here. */
void encoder_wait_for_fence(struct encoder *self, SEL selector, struct fence *fence);
void encoder_update_fence(struct encoder *self, SEL selector, struct fence *fence);

#endif
