/* Pipeline states of both kinds, and their descriptors. */
#ifndef HOSTMETAL_SHADING_PIPELINE_H
#define HOSTMETAL_SHADING_PIPELINE_H

#include "metal/render_pass.h"
#include "shading/library.h"

struct pipeline_state {
    struct state state;
    struct shader_pipeline *compiled;
    struct function *functions[2];
    /* Of a kernel's threadgroups. */
    size_t max_threads;
    bool needs_whole_simd_groups;
    MTLPixelFormat formats[ATTACHMENT_COUNT];
};

extern struct class_spec pipeline_state_class, compute_pipeline_class, render_pipeline_class;
extern struct record_class compute_descriptor_class, render_descriptor_class,
    blend_descriptor_class, blend_descriptors_class;
extern const struct category device_compute_methods, device_render_methods;

/* Takes what the engine made, or tells why it made nothing. The second function may be NULL. */
struct pipeline_state *pipeline_state_new(struct call call, const struct class_spec *spec,
                                          struct shader_pipeline *compiled,
                                          struct function *const functions[2], struct string *label,
                                          const struct shader_error *cause, struct error **error);
bool check_function(const struct device *device, const struct function *function, const char *name,
                    struct shader_error *cause);

#endif
