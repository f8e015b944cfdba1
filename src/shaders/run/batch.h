/* Triangles in window coordinates, gathered so that threads can fill them together. Each thread
 * takes a band of rows, and fills every triangle there in order. */
#ifndef SHADERS_RUN_BATCH_H
#define SHADERS_RUN_BATCH_H

#include "run/crew.h"
#include "run/pipeline.h"

enum {
    SUBPIXELS = 256,
    BATCH_TRIANGLES = 1024,
    BATCH_PLANES = 16 * BATCH_TRIANGLES,
};

struct point {
    int32_t x, y; /* In subpixels. */
};

struct triangle {
    struct point corners[3]; /* Clockwise. */
    struct shader_rectangle bounds;
    int32_t origin_x, origin_y;
    const struct hm_plane *planes;
    bool is_front;
};

struct batch {
    struct job job;
    struct pipeline *pipeline;
    const struct shader_draw *draw;
    struct shader_rectangle clip; /* The scissor, within the viewport. */
    uint32_t primitive_id;
    atomic_bool lacks_memory, needed_quad;

    hm_span_function *run_span;
    int32_t top, bottom;
    uint64_t pixels;
    size_t triangle_count, plane_count;
    struct triangle triangles[BATCH_TRIANGLES];
    struct hm_plane planes[BATCH_PLANES];
};

void batch_init(struct batch *batch, struct pipeline *pipeline, const struct shader_draw *draw);
/* Gives room for the planes of one primitive, and leaves room for the triangles that share them. */
struct hm_plane *batch_reserve(struct batch *batch, size_t triangles);
/* Works out the bounds. The corners may come in either order. */
void batch_add(struct batch *batch, struct triangle triangle);
/* Fills what is left. */
bool batch_finish(struct batch *batch, struct shader_error *error);

/* Twice the area; positive if the corners run clockwise. */
static inline int64_t signed_area(struct point a, struct point b, struct point c)
{
    return (int64_t)(b.x - a.x) * (c.y - a.y) - (int64_t)(b.y - a.y) * (c.x - a.x);
}

#endif
