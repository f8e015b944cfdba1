/* A draw: running the vertex function, and putting primitives together. */
#ifndef SHADERS_RUN_DRAW_H
#define SHADERS_RUN_DRAW_H

#include "run/pipeline.h"

bool run_draw(struct shader_pipeline *pipeline, const struct shader_draw *draw,
              struct shader_error *error);

#endif
