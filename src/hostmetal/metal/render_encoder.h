/* MTLRenderCommandEncoder. It records its loads and then its stores. shading/ adds the draws that
 * go between the two. */
#ifndef HOSTMETAL_METAL_RENDER_ENCODER_H
#define HOSTMETAL_METAL_RENDER_ENCODER_H

#include "metal/encoder.h"
#include "metal/render_pass.h"

struct render_encoder {
    struct encoder encoder;
    struct render_pass pass;
    MTLStoreAction stores[ATTACHMENT_COUNT]; /* The pass's, or what replaced an unknown one. */
    bool has_loaded;
    struct draw_state *draw_state; /* NULL, or an object that is released when encoding ends. */
};

extern struct class_spec render_encoder_class;
extern const struct category command_buffer_render_methods;

/* Records the loads, unless that has been done. */
void render_encoder_load(struct call call, struct render_encoder *encoder);

#endif
