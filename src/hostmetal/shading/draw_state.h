/* What a render encoder has been told about the draws to come. */
#ifndef HOSTMETAL_SHADING_DRAW_STATE_H
#define HOSTMETAL_SHADING_DRAW_STATE_H

#include "metal/render_encoder.h"
#include "shading/bindings.h"
#include "shading/pipeline.h"

struct draw_state {
    struct object object;
    struct pipeline_state *pipeline;
    struct bindings bindings[2];
    struct shader_raster_state raster;
};

/* Made at the first call. NULL with a message. */
struct draw_state *draw_state_of(struct call call, struct render_encoder *encoder);

#endif
