/* MTLRenderPassDescriptor and the descriptors of its attachments. */
#ifndef HOSTMETAL_METAL_RENDER_PASS_H
#define HOSTMETAL_METAL_RENDER_PASS_H

#include "metal/texture.h"

/* Attachments are numbered: the colours, then these two. */
enum {
    COLOR_ATTACHMENTS = 8,
    DEPTH_ATTACHMENT = COLOR_ATTACHMENTS,
    STENCIL_ATTACHMENT,
    ATTACHMENT_COUNT
};

struct target {
    struct texture *texture; /* Retained, or NULL. */
    size_t level, slice, depth_plane;
};

struct attachment {
    struct target target, resolve;
    MTLLoadAction load;
    MTLStoreAction store;
    MTLStoreActionOptions store_options;
    MTLClearColor clear_color;
    double clear_depth;
    uint32_t clear_stencil;
    NSUInteger resolve_filter; /* Of depth or of stencil. */
};

struct pass_area {
    size_t width, height, layers, default_samples; /* 0 where the attachments decide. */
};

struct render_pass {
    struct attachment attachments[ATTACHMENT_COUNT];
    struct pass_area area;
};

struct pass_descriptor;

extern struct class_spec pass_descriptor_class, color_array_class, attachment_descriptor_class,
    color_descriptor_class, depth_descriptor_class, stencil_descriptor_class;

bool require_color_index(struct call call, size_t index);
/* Takes what the descriptor says now, and retains its textures. */
void render_pass_init(struct render_pass *pass, const struct pass_descriptor *descriptor);
void render_pass_finish(struct render_pass *pass);

#endif
