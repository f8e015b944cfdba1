/* A dispatch or a draw, with all that it needs from when it is encoded until it has run. */
#ifndef HOSTMETAL_SHADING_WORK_H
#define HOSTMETAL_SHADING_WORK_H

#include "metal/texture_region.h"
#include "shading/bindings.h"
#include "shading/pipeline.h"

struct work {
    struct object object;
    /* Gives false with an error. */
    bool (*run)(const struct work *work, struct shader_error *error);
    const char *name; /* For messages. */
    struct command_buffer *commands;
    struct pipeline_state *pipeline;
    const uint8_t *indirect_arguments; /* Or NULL. */
    union {
        struct shader_dispatch dispatch;
        struct shader_draw draw;
    };
    size_t index_count; /* That the index buffer has from `draw.indices` on. */

    /* Each has room for all that the pipeline can use. */
    struct use *uses;
    struct hm_resource *resources;
    struct hm_texture *textures;
    size_t use_count, resource_count, texture_count;
};

extern struct class_spec work_class;

/* NULL with a message. */
struct work *work_new(struct call call, const struct encoder *encoder,
                      struct pipeline_state *pipeline);
/* Checks the bindings against a function of the pipeline. NULL with a refusal. */
const struct hm_resource *work_bind(struct call call, struct work *work, size_t stage,
                                    const struct bindings *bindings);
/* Keeps a buffer, or bytes that were copied. */
void work_use(struct work *work, struct object *owner);
/* Keeps the texture, and notes that the work writes that part. */
void work_write(struct work *work, struct texture_part part);
/* Checks and keeps the buffer of an indirect call. */
bool work_read_arguments(struct call call, struct work *work, struct buffer *buffer, size_t offset,
                         size_t size);
/* Records the work if it is valid, and releases it. Accepts NULL. */
void work_finish(struct call call, struct work *work, bool is_valid);

#endif
