/* Clipping, culling and setting up. Points and lines become triangles too. */
#ifndef SHADERS_RUN_PRIMITIVES_H
#define SHADERS_RUN_PRIMITIVES_H

#include "run/batch.h"

struct vertex {
    union hm_value outputs[SHADER_MAX_VALUES];
};

/* The first vertex gives the values that are flat. */
void add_point(struct batch *batch, const struct vertex *vertex);
void add_line(struct batch *batch, const struct vertex *from, const struct vertex *to);
void add_triangle(struct batch *batch, const struct vertex *a, const struct vertex *b,
                  const struct vertex *c);

#endif
