/* Running a kernel over a grid. */
#ifndef SHADERS_RUN_COMPUTE_H
#define SHADERS_RUN_COMPUTE_H

#include "run/pipeline.h"

bool run_dispatch(struct shader_pipeline *pipeline, const struct shader_dispatch *dispatch,
                  struct shader_error *error);

#endif
