/* Pipelines: programs, and how their inputs and outputs connect. */
#ifndef SHADERS_RUN_PIPELINE_H
#define SHADERS_RUN_PIPELINE_H

#include "run/program.h"

struct pipeline {
    struct shader_pipeline base;
    struct program programs[2];
    /* The rest is for drawing. Its numbers are those of inputs and outputs, or -1. */
    struct shader_render_state state;
    int position, point_size;       /* Among the vertex function's outputs. */
    int sources[SHADER_MAX_VALUES]; /* For each input of the fragment function, such an output. */
    int colors[SHADER_COLORS], depth, stencil; /* Among the fragment function's outputs. */
    bool tests_early;                          /* Depth and stencil, before the function runs. */
};

struct shader_pipeline *pipeline_new_compute(struct shader_choice kernel,
                                             struct shader_error *error);
struct shader_pipeline *pipeline_new_render(struct shader_choice vertex,
                                            struct shader_choice fragment,
                                            const struct shader_render_state *state,
                                            struct shader_error *error);
/* Accepts NULL. */
void pipeline_free(struct shader_pipeline *base);

#endif
