#include "run/batch.h"

#include <math.h>

#include "run/fragments.h"
#include "run/variant.h"

enum {
    BAND_ROWS = 16,
    PIXELS_PER_WORKER = 2048,
    SPAN_PIXELS_PER_WORKER = 64 << 10,
};

static int32_t lesser(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static int32_t greater(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

/* The first pixel whose centre is at or past a coordinate, kept between two others. */
static int32_t pixel_from(double coordinate, int32_t least, int32_t most)
{
    return (int32_t)fmin(fmax(ceil(coordinate - 0.5), least), most);
}

static void empty(struct batch *batch)
{
    batch->triangle_count = batch->plane_count = batch->pixels = 0;
    batch->top = INT32_MAX;
    batch->bottom = 0;
}

void batch_init(struct batch *batch, struct pipeline *pipeline, const struct shader_draw *draw)
{
    const struct shader_viewport *view = &draw->raster.viewport;
    const struct shader_rectangle scissor = draw->raster.scissor;
    batch->pipeline = pipeline;
    batch->draw = draw;
    batch->clip = (struct shader_rectangle){
        pixel_from(view->x + fmin(view->width, 0), scissor.left, scissor.right),
        pixel_from(view->y + fmin(view->height, 0), scissor.top, scissor.bottom),
        pixel_from(view->x + fmax(view->width, 0), scissor.left, scissor.right),
        pixel_from(view->y + fmax(view->height, 0), scissor.top, scissor.bottom)};
    atomic_init(&batch->lacks_memory, false);
    atomic_init(&batch->needed_quad, false);
    empty(batch);
}

static int64_t divide_down(int64_t value, int64_t divisor)
{
    return value / divisor - (value % divisor < 0);
}

/* The pixels of a row whose centres are inside, or on a top or left edge. */
static struct run covered_run(const struct triangle *triangle, int32_t y)
{
    int64_t first = triangle->bounds.left, end = triangle->bounds.right;
    if (y < triangle->bounds.top || y >= triangle->bounds.bottom)
        return (struct run){0};
    for (size_t i = 0; i < 3; i++) {
        const struct point from = triangle->corners[i], to = triangle->corners[(i + 1) % 3];
        const int64_t rise = to.y - from.y;
        const bool owns_edge = rise < 0 || (!rise && to.x > from.x);
        /* Pixel x is inside while this, less x * rise * SUBPIXELS, is not negative. */
        const int64_t slack =
            signed_area(from, to, (struct point){SUBPIXELS / 2, y * SUBPIXELS + SUBPIXELS / 2}) -
            !owns_edge;
        const int64_t steps = rise ? divide_down(slack, (rise < 0 ? -rise : rise) * SUBPIXELS) : 0;
        if (rise > 0 && steps + 1 < end)
            end = steps + 1;
        if (rise < 0 && -steps > first)
            first = -steps;
        if (!rise && slack < 0)
            return (struct run){0};
    }
    return first < end ? (struct run){(int32_t)first, (int32_t)end} : (struct run){0};
}

static void fill_bands(struct job *job)
{
    struct batch *batch = (struct batch *)job;
    struct lanes *lanes = lanes_take();
    if (!lanes)
        batch->lacks_memory = true;
    for (uint64_t band; lanes && job_take(job, &band);) {
        const int32_t top = (batch->top / BAND_ROWS + (int32_t)band) * BAND_ROWS;
        for (size_t i = 0; i < batch->triangle_count; i++) {
            const struct triangle *triangle = &batch->triangles[i];
            const int32_t bottom = lesser(top + BAND_ROWS, triangle->bounds.bottom);
            for (int32_t y = greater(top, triangle->bounds.top / 2 * 2); y < bottom; y += 2)
                shade_rows(batch, lanes, triangle, y,
                           (struct run[]){covered_run(triangle, y), covered_run(triangle, y + 1)});
        }
    }
    lanes_give_back(lanes);
}

/* A variant gives one colour, to an attachment of four bytes, and has no other effect. */
static hm_span_function *choose_variant(struct batch *batch)
{
    struct pipeline *pipeline = batch->pipeline;
    struct program *program = &pipeline->programs[1];
    const struct hm_texture *target = batch->draw->colors[0];
    if (program->interface.outputs.count != 1 || pipeline->colors[0] != 0 || !target ||
        target->layout < HM_RGBA8 || program->writes_buffers || program->writes_textures ||
        find_role(program->interface.inputs, HM_color) >= 0)
        return NULL;
    return find_variant(program, batch->draw->resources[1],
                        (struct variant_target){target->layout, pipeline->state.colors[0].blend},
                        batch->pixels);
}

static void fill(struct batch *batch)
{
    if (batch->triangle_count) {
        batch->run_span = choose_variant(batch);
        batch->job.work = fill_bands;
        const int32_t bands = (batch->bottom - 1) / BAND_ROWS - batch->top / BAND_ROWS + 1;
        batch->job.item_count = (uint64_t)bands;
        job_run(&batch->job,
                batch->pixels / (batch->run_span ? SPAN_PIXELS_PER_WORKER : PIXELS_PER_WORKER));
    }
    empty(batch);
}

struct hm_plane *batch_reserve(struct batch *batch, size_t triangles)
{
    const size_t count = HM_INPUT_PLANES + 4 * batch->pipeline->programs[1].interface.inputs.count;
    if (batch->triangle_count + triangles > BATCH_TRIANGLES ||
        batch->plane_count + count > BATCH_PLANES)
        fill(batch);
    batch->plane_count += count;
    return batch->planes + batch->plane_count - count;
}

void batch_add(struct batch *batch, struct triangle triangle)
{
    const struct point a = triangle.corners[0], b = triangle.corners[1], c = triangle.corners[2];
    const int64_t area = signed_area(a, b, c);
    if (area < 0) {
        triangle.corners[1] = c;
        triangle.corners[2] = b;
    }
    const struct shader_rectangle bounds = triangle.bounds = (struct shader_rectangle){
        greater(batch->clip.left, lesser(a.x, lesser(b.x, c.x)) / SUBPIXELS),
        greater(batch->clip.top, lesser(a.y, lesser(b.y, c.y)) / SUBPIXELS),
        lesser(batch->clip.right, greater(a.x, greater(b.x, c.x)) / SUBPIXELS + 1),
        lesser(batch->clip.bottom, greater(a.y, greater(b.y, c.y)) / SUBPIXELS + 1)};
    if (!area || bounds.left >= bounds.right || bounds.top >= bounds.bottom)
        return;
    batch->triangles[batch->triangle_count++] = triangle;
    batch->top = lesser(batch->top, bounds.top);
    batch->bottom = greater(batch->bottom, bounds.bottom);
    const uint64_t boxed = (uint64_t)(bounds.right - bounds.left) *
                           (uint64_t)(bounds.bottom - bounds.top),
                   enclosed = (uint64_t)(area < 0 ? -area : area) / 2 / SUBPIXELS / SUBPIXELS + 1;
    batch->pixels += enclosed < boxed ? enclosed : boxed;
}

bool batch_finish(struct batch *batch, struct shader_error *error)
{
    fill(batch);
    return ALLOCATED(error, !batch->lacks_memory) &&
           SUPPORTED(error, !batch->needed_quad,
                     "%s can write a buffer and also needs derivatives, which hostmetal does not "
                     "support: "
                     "declare a buffer const if it is only read",
                     batch->pipeline->programs[1].interface.function->name);
}
