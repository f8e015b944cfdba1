/* Only positions are clipped. What varies is worked out from the whole primitive, in homogeneous
 * coordinates, which holds even where a vertex is behind the eye. */
#include "run/primitives.h"

#include <math.h>
#include <string.h>

#include "msl/pixel.h"

enum {
    CLIP_PLANES = 7,
    MAX_CORNERS = 16,
    GUARD_PIXELS = 1 << 20, /* Within it, areas in subpixels fit 64 bits. */
    MAX_POINT_SIZE = 511,
    CULL_FRONT = 1,
    CULL_BACK = 2
};

/* x and y are in pixels, times w. z is as the vertex function gave it. */
struct place {
    double x, y, z, w;
};

/* Three places that span the window, and what varies at each. One without a vertex is a direction,
 * along which nothing changes. */
struct basis {
    struct place places[3];
    const struct vertex *vertices[3];
    const struct vertex *provoking;
    bool is_front, is_biased;
    double point_size; /* Or 0. */
};

static struct place place_of(const struct batch *batch, const struct vertex *vertex)
{
    const float *clip = vertex->outputs[batch->pipeline->position].real;
    const struct shader_viewport *view = &batch->draw->raster.viewport;
    return (struct place){view->x * clip[3] + ((double)clip[3] + clip[0]) * view->width / 2,
                          view->y * clip[3] + ((double)clip[3] - clip[1]) * view->height / 2,
                          clip[2], clip[3]};
}

/* Negative outside the plane. */
static double clearance(const struct batch *batch, struct place place, size_t plane)
{
    const double guard = GUARD_PIXELS * place.w;
    const bool clamps = batch->draw->raster.clamps_depth;
    const double all[CLIP_PLANES] = {
        place.w - 0x1p-60, clamps ? 0 : place.z, clamps ? 0 : place.w - place.z,
        guard + place.x,   guard - place.x,      guard + place.y,
        guard - place.y};
    return all[plane];
}

static bool is_inside(const struct batch *batch, struct place place)
{
    for (size_t plane = 0; plane < CLIP_PLANES; plane++) {
        if (!(clearance(batch, place, plane) >= 0))
            return false;
    }
    return true;
}

static bool is_finite(struct place place)
{
    return isfinite(place.x + place.y + place.z + place.w);
}

/* From the inside out, so that two triangles cut their shared edge at the same place. */
static struct place cut(const struct batch *batch, struct place in, struct place out, size_t plane)
{
    const double inside = clearance(batch, in, plane),
                 t = inside / (inside - clearance(batch, out, plane));
    return (struct place){in.x + (out.x - in.x) * t, in.y + (out.y - in.y) * t,
                          in.z + (out.z - in.z) * t, in.w + (out.w - in.w) * t};
}

static size_t clip_polygon(const struct batch *batch, struct place corners[MAX_CORNERS],
                           size_t count)
{
    for (size_t plane = 0; plane < CLIP_PLANES; plane++) {
        struct place kept[MAX_CORNERS];
        size_t kept_count = 0;
        for (size_t i = 0; i < count && kept_count + 2 <= MAX_CORNERS; i++) {
            const struct place from = corners[i], to = corners[(i + 1) % count];
            const bool starts_inside = clearance(batch, from, plane) >= 0;
            if (starts_inside)
                kept[kept_count++] = from;
            if (starts_inside != (clearance(batch, to, plane) >= 0))
                kept[kept_count++] =
                    starts_inside ? cut(batch, from, to, plane) : cut(batch, to, from, plane);
        }
        count = kept_count;
        memcpy(corners, kept, count * sizeof(*kept));
    }
    return count;
}

static int32_t to_subpixels(double pixels)
{
    const double limit = 2.0 * GUARD_PIXELS;
    return (int32_t)lrint((pixels > -limit ? pixels < limit ? pixels : limit : -limit) * SUBPIXELS);
}

static struct point snap(struct place place)
{
    return (struct point){to_subpixels(place.x / place.w), to_subpixels(place.y / place.w)};
}

/* For each place, the plane of the function that is 1 there and 0 at the others, divided by w. */
struct weights {
    double start[3], per_x[3], per_y[3];
    double determinant;
};

static struct weights weights_of(const struct place places[3], double origin_x, double origin_y)
{
    struct weights weights = {0};
    for (size_t i = 0; i < 3; i++) {
        const struct place b = places[(i + 1) % 3], c = places[(i + 2) % 3];
        const double bx = b.x - origin_x * b.w, by = b.y - origin_y * b.w,
                     cx = c.x - origin_x * c.w, cy = c.y - origin_y * c.w;
        weights.per_x[i] = by * c.w - cy * b.w;
        weights.per_y[i] = cx * b.w - bx * c.w;
        weights.start[i] = bx * cy - cx * by;
        weights.determinant += weights.start[i] * places[i].w;
    }
    return weights;
}

static struct hm_plane plane_through(const struct weights *weights, const double values[3])
{
    double start = 0, per_x = 0, per_y = 0;
    for (size_t i = 0; i < 3; i++) {
        start += weights->start[i] * values[i];
        per_x += weights->per_x[i] * values[i];
        per_y += weights->per_y[i] * values[i];
    }
    const double scale = 1 / weights->determinant;
    return (struct hm_plane){
        .start = (float)(start * scale), (float)(per_x * scale), (float)(per_y * scale)};
}

static float depth_bias(const struct batch *batch, const struct basis *basis, struct hm_plane depth)
{
    const struct shader_raster_state *raster = &batch->draw->raster;
    double deepest = 0x1p-126;
    for (size_t i = 0; i < 3; i++)
        deepest = fmax(deepest, fmin(basis->places[i].z / basis->places[i].w, 1));
    const size_t size = batch->draw->depth.size;
    const float unit = ldexpf(1, size == 4 ? ilogb(deepest) - 23 : -8 * (int)size),
                bias = raster->depth_bias * unit +
                       raster->depth_slope * fmaxf(fabsf(depth.per_x), fabsf(depth.per_y)),
                limit = raster->depth_bias_limit;
    return limit > 0 ? fminf(bias, limit) : limit < 0 ? fmaxf(bias, limit) : bias;
}

static struct hm_plane input_plane(const struct batch *batch, const struct basis *basis,
                                   const struct weights *weights, size_t index, size_t component)
{
    const struct hm_variable *input = &batch->pipeline->programs[1].interface.inputs.at[index];
    const int source = batch->pipeline->sources[index];
    if (input->role == HM_point_coord && basis->point_size > 0) {
        const double w = basis->places[0].w, step = 1 / basis->point_size;
        return plane_through(weights,
                             (double[]){w / 2, component ? 0 : step, component ? step : 0});
    }
    if (source < 0)
        return (struct hm_plane){.bits = input->role == HM_front_facing   ? basis->is_front
                                         : input->role == HM_primitive_id ? batch->primitive_id
                                                                          : 0};
    if (input->scalar != HM_REAL || input->interpolation == HM_FLAT)
        return (struct hm_plane){.bits = basis->provoking->outputs[source].bits[component]};
    double values[3] = {0};
    for (size_t i = 0; i < 3 && basis->vertices[i]; i++)
        values[i] = basis->vertices[i]->outputs[source].real[component] *
                    (input->interpolation == HM_LINEAR ? basis->places[i].w : 1);
    return plane_through(weights, values);
}

static void set_up_planes(const struct batch *batch, const struct basis *basis,
                          const struct weights *weights, struct hm_plane *planes)
{
    const struct shader_raster_state *raster = &batch->draw->raster;
    double depths[3], ones[3];
    for (size_t i = 0; i < 3; i++) {
        const struct place place = basis->places[i];
        depths[i] = raster->viewport.near * place.w +
                    (raster->viewport.far - raster->viewport.near) * place.z;
        ones[i] = basis->vertices[i] != NULL;
    }
    planes[HM_DEPTH_PLANE] = plane_through(weights, depths);
    planes[HM_WEIGHT_PLANE] = plane_through(weights, ones);
    if (basis->is_biased && (raster->depth_bias != 0 || raster->depth_slope != 0))
        planes[HM_DEPTH_PLANE].start += depth_bias(batch, basis, planes[HM_DEPTH_PLANE]);
    const struct shader_variables inputs = batch->pipeline->programs[1].interface.inputs;
    for (size_t i = 0; i < 4 * inputs.count; i++)
        planes[HM_INPUT_PLANES + i] = i % 4 < inputs.at[i / 4].components
                                          ? input_plane(batch, basis, weights, i / 4, i % 4)
                                          : (struct hm_plane){0};
}

/* The planes' origin is a corner, brought into view, so that floats keep their precision. */
static void add_polygon(struct batch *batch, const struct basis *basis, const struct point *corners,
                        size_t count)
{
    const struct shader_rectangle clip = batch->clip;
    struct triangle triangle = {.origin_x = (int32_t)hm_clamp((float)corners->x / SUBPIXELS,
                                                              (float)clip.left, (float)clip.right),
                                .origin_y = (int32_t)hm_clamp((float)corners->y / SUBPIXELS,
                                                              (float)clip.top, (float)clip.bottom),
                                .is_front = basis->is_front};
    const struct weights weights =
        weights_of(basis->places, triangle.origin_x + 0.5, triangle.origin_y + 0.5);
    if (weights.determinant == 0)
        return;
    struct hm_plane *planes = batch_reserve(batch, count - 2);
    set_up_planes(batch, basis, &weights, planes);
    triangle.planes = planes;
    for (size_t i = 2; i < count; i++) {
        memcpy(triangle.corners, (struct point[]){corners[0], corners[i - 1], corners[i]},
               sizeof(triangle.corners));
        batch_add(batch, triangle);
    }
}

void add_point(struct batch *batch, const struct vertex *vertex)
{
    const int sized = batch->pipeline->point_size;
    const struct basis basis = {
        {place_of(batch, vertex), {.x = 1}, {.y = 1}},
        {vertex},
        vertex,
        .is_front = true,
        .point_size = sized < 0 ? 1 : hm_clamp(vertex->outputs[sized].real[0], 1, MAX_POINT_SIZE)};
    if (!is_finite(basis.places[0]) || !is_inside(batch, basis.places[0]))
        return;
    const struct point centre = snap(basis.places[0]);
    const int32_t reach = to_subpixels(basis.point_size / 2), left = centre.x - reach,
                  right = centre.x + reach, top = centre.y - reach, bottom = centre.y + reach;
    add_polygon(batch, &basis,
                (struct point[]){{left, top}, {right, top}, {right, bottom}, {left, bottom}}, 4);
}

/* A line covers one pixel in each column, or in each row if it is steep. */
static void add_edge(struct batch *batch, const struct vertex *from, const struct vertex *to,
                     const struct vertex *provoking, bool is_front)
{
    struct basis basis = {
        {place_of(batch, from), place_of(batch, to)}, {from, to}, provoking, .is_front = is_front};
    struct place ends[2] = {basis.places[0], basis.places[1]};
    if (!is_finite(ends[0]) || !is_finite(ends[1]))
        return;
    for (size_t plane = 0; plane < CLIP_PLANES; plane++) {
        const size_t outer = clearance(batch, ends[1], plane) < 0;
        if (clearance(batch, ends[1 - outer], plane) < 0 && outer)
            return;
        if (clearance(batch, ends[outer], plane) < 0)
            ends[outer] = cut(batch, ends[1 - outer], ends[outer], plane);
    }
    struct point a = snap(ends[0]), b = snap(ends[1]);
    const bool is_steep = fabs((double)b.y - a.y) > fabs((double)b.x - a.x);
    /* The fill rule takes a centre at the left or top end. It should be at the start. */
    const struct point nudge = {!is_steep && b.x < a.x, is_steep && b.y < a.y};
    a = (struct point){a.x + nudge.x, a.y + nudge.y};
    b = (struct point){b.x + nudge.x, b.y + nudge.y};
    const int32_t x = is_steep ? SUBPIXELS / 2 : 0, y = SUBPIXELS / 2 - x;
    basis.places[2] = (struct place){.x = is_steep, .y = !is_steep};
    add_polygon(batch, &basis,
                (struct point[]){
                    {a.x - x, a.y - y}, {b.x - x, b.y - y}, {b.x + x, b.y + y}, {a.x + x, a.y + y}},
                4);
}

void add_line(struct batch *batch, const struct vertex *from, const struct vertex *to)
{
    add_edge(batch, from, to, from, true);
}

void add_triangle(struct batch *batch, const struct vertex *a, const struct vertex *b,
                  const struct vertex *c)
{
    const struct shader_raster_state *raster = &batch->draw->raster;
    struct basis basis = {.vertices = {a, b, c}, .provoking = a, .is_biased = true};
    struct place places[MAX_CORNERS];
    bool is_whole = true;
    for (size_t i = 0; i < 3; i++) {
        places[i] = basis.places[i] = place_of(batch, basis.vertices[i]);
        if (!is_finite(places[i]))
            return;
        is_whole = is_whole && is_inside(batch, places[i]);
    }
    const size_t count = is_whole ? 3 : clip_polygon(batch, places, 3);
    struct point corners[MAX_CORNERS] = {0};
    double area = 0;
    for (size_t i = 0; i < count; i++) {
        corners[i] = snap(places[i]);
        if (i >= 2)
            area += (double)signed_area(corners[0], corners[i - 1], corners[i]);
        /* So that no covered pixel lies outside the triangle that its values come from. */
        if (is_whole) {
            basis.places[i].x = corners[i].x * places[i].w / SUBPIXELS;
            basis.places[i].y = corners[i].y * places[i].w / SUBPIXELS;
        }
    }
    basis.is_front = (area < 0) == raster->front_is_counterclockwise;
    if (area == 0 || raster->cull_mode == (basis.is_front ? CULL_FRONT : CULL_BACK))
        return;
    if (!raster->draws_edges)
        add_polygon(batch, &basis, corners, count);
    for (size_t i = 0; raster->draws_edges && i < 3; i++)
        add_edge(batch, basis.vertices[i], basis.vertices[(i + 1) % 3], a, basis.is_front);
}
