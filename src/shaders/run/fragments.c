#include "run/fragments.h"

#include <math.h>

#include "run/texels.h"

/* The values of MTLStencilOperation. */
enum {
    KEEP,
    ZERO,
    REPLACE,
    INCREMENT_CLAMP,
    DECREMENT_CLAMP,
    INVERT,
    INCREMENT_WRAP,
    DECREMENT_WRAP
};

enum {
    ALL_CHANNELS = 15
};

struct pixel {
    int32_t x, y;
};

struct quad {
    struct lane_work work;
    const struct batch *batch;
    const struct triangle *triangle;
    struct pixel corner;
    unsigned covered;
    union hm_value outputs[HM_QUAD_WIDTH][SHADER_MAX_VALUES];
};

static float plane_value(const struct triangle *triangle, size_t plane, struct pixel pixel)
{
    return hm_plane_at(triangle->planes[plane], (float)(pixel.x - triangle->origin_x),
                       (float)(pixel.y - triangle->origin_y));
}

static uint8_t *aspect_at(const struct shader_aspect *aspect, struct pixel pixel)
{
    return aspect->bytes + (size_t)pixel.y * aspect->row_pitch + (size_t)pixel.x * aspect->stride;
}

static uint8_t next_stencil(unsigned operation, uint8_t stored, uint8_t reference)
{
    const int results[] = {[KEEP] = stored,
                           [ZERO] = 0,
                           [REPLACE] = reference,
                           [INCREMENT_CLAMP] = stored + (stored < UINT8_MAX),
                           [DECREMENT_CLAMP] = stored - (stored > 0),
                           [INVERT] = ~stored,
                           [INCREMENT_WRAP] = stored + 1,
                           [DECREMENT_WRAP] = stored - 1};
    return (uint8_t)results[operation];
}

static bool test_depth(const struct shader_draw *draw, struct pixel pixel, float depth)
{
    const struct shader_viewport *view = &draw->raster.viewport;
    const size_t size = draw->depth.size;
    uint8_t *texel = aspect_at(&draw->depth, pixel);
    const bool is_reversed = view->near > view->far;
    union hm_value stored = {0},
                   fresh = {.real = {hm_clamp(depth, (float)(is_reversed ? view->far : view->near),
                                              (float)(is_reversed ? view->near : view->far))}};
    memcpy(&stored, texel, size);
    if (size < 4)
        fresh.bits[0] = (unsigned)lround((double)hm_clamp(fresh.real[0], 0, 1) *
                                         (size == 2 ? 0xFFFF : 0xFFFFFF));
    const bool passes =
        size < 4 ? compares(draw->raster.tests.depth_compare, fresh.bits[0], stored.bits[0])
                 : compares(draw->raster.tests.depth_compare, fresh.real[0], stored.real[0]);
    if (passes && draw->raster.tests.writes_depth)
        memcpy(texel, &fresh, size);
    return passes;
}

/* Runs both tests, and updates both attachments. `outputs` is NULL before the function has run. */
static bool passes_tests(const struct batch *batch, const struct triangle *triangle,
                         struct pixel pixel, const union hm_value *outputs)
{
    const struct shader_draw *draw = batch->draw;
    const struct pipeline *pipeline = batch->pipeline;
    const float depth = outputs && pipeline->depth >= 0
                            ? outputs[pipeline->depth].real[0]
                            : plane_value(triangle, HM_DEPTH_PLANE, pixel);
    if (!draw->stencil.bytes)
        return !draw->depth.bytes || test_depth(draw, pixel, depth);
    const struct shader_stencil *test = &draw->raster.tests.stencil[triangle->is_front];
    const uint8_t reference = outputs && pipeline->stencil >= 0
                                  ? (uint8_t)outputs[pipeline->stencil].bits[0]
                                  : draw->raster.stencil_references[triangle->is_front];
    uint8_t *stored = aspect_at(&draw->stencil, pixel);
    const bool passes_stencil =
                   compares(test->compare, reference & test->read_mask, *stored & test->read_mask),
               passes = passes_stencil && (!draw->depth.bytes || test_depth(draw, pixel, depth));
    const uint8_t next = next_stencil(passes           ? test->on_pass
                                      : passes_stencil ? test->on_depth_failure
                                                       : test->on_stencil_failure,
                                      *stored, reference);
    *stored = (uint8_t)((*stored & ~test->write_mask) | (next & test->write_mask));
    return passes;
}

static uint8_t *row_of(const struct hm_texture *target, int32_t y)
{
    return target->levels->bytes + (size_t)y * target->levels->row_pitch;
}

static void write_color(const struct batch *batch, size_t index, struct pixel pixel,
                        union hm_value value)
{
    const struct hm_texture *target = batch->draw->colors[index];
    const struct hm_blend blend = batch->pipeline->state.colors[index].blend;
    uint8_t *row = row_of(target, pixel.y);
    if (blend.is_enabled || blend.write_mask != ALL_CHANNELS) {
        union hm_value stored;
        texel_load(target, row, (unsigned)pixel.x, &stored);
        struct hm_color source = color_of(value.real),
                        constant = color_of(batch->draw->raster.blend_color);
        if (blend.is_enabled && isfinite(target->most)) {
            source = hm_clamp_color(source, target->least, target->most);
            constant = hm_clamp_color(constant, target->least, target->most);
        }
        value = value_of(hm_blend_colors(blend, source, color_of(stored.real), constant));
    }
    texel_store(target, row, (unsigned)pixel.x, &value);
}

static struct pixel pixel_of(const struct quad *quad, unsigned lane)
{
    return (struct pixel){quad->corner.x + (int32_t)(lane % 2),
                          quad->corner.y + (int32_t)(lane / 2)};
}

/* msl/variant.hpp does the same arithmetic. */
static void run_fragment(struct lane_work *work, unsigned lane)
{
    struct quad *quad = (struct quad *)work;
    const struct triangle *triangle = quad->triangle;
    const struct shader_draw *draw = quad->batch->draw;
    const struct program *program = &quad->batch->pipeline->programs[1];
    const struct pixel pixel = pixel_of(quad, lane);
    const float weight = plane_value(triangle, HM_WEIGHT_PLANE, pixel);
    union hm_value inputs[SHADER_MAX_VALUES];
    for (size_t i = 0; i < program->interface.inputs.count; i++) {
        const struct hm_variable *input = &program->interface.inputs.at[i];
        const bool is_flat = input->scalar != HM_REAL || input->interpolation == HM_FLAT;
        const float scale =
            input->interpolation == HM_LINEAR || input->role == HM_point_coord ? 1 : 1 / weight;
        for (size_t k = 0, plane = HM_INPUT_PLANES + 4 * i; k < 4; k++, plane++) {
            if (is_flat)
                inputs[i].bits[k] = triangle->planes[plane].bits;
            else
                inputs[i].real[k] = plane_value(triangle, plane, pixel) * scale;
        }
        if (input->role == HM_position)
            inputs[i] =
                (union hm_value){.real = {(float)pixel.x + 0.5F, (float)pixel.y + 0.5F,
                                          plane_value(triangle, HM_DEPTH_PLANE, pixel), weight}};
        if (input->role == HM_color && !input->is_absent) {
            /* A helper may lie past the edge. */
            const struct hm_texel_address address = {.x = (unsigned)pixel.x,
                                                     .y = (unsigned)pixel.y};
            texture_read(draw->colors[input->index], &address, &inputs[i]);
        }
    }
    program->module.run(draw->resources[1], inputs, quad->outputs[lane]);
}

static void shade_quad(struct batch *batch, struct lanes *lanes, struct quad *quad)
{
    const struct pipeline *pipeline = batch->pipeline;
    const struct program *program = &pipeline->programs[1];
    for (unsigned lane = 0; pipeline->tests_early && lane < HM_QUAD_WIDTH; lane++) {
        if (quad->covered >> lane & 1 &&
            !passes_tests(batch, quad->triangle, pixel_of(quad, lane), NULL))
            quad->covered &= ~(1U << lane);
    }
    if (!quad->covered || !program->module.run)
        return;
    if (program->writes_buffers ? !lanes_run_apart(lanes, &quad->work, &quad->covered)
                                : !lanes_run_quad(lanes, &quad->work, &quad->covered)) {
        *(program->writes_buffers ? &batch->needed_quad : &batch->lacks_memory) = true;
        return;
    }
    for (unsigned lane = 0; lane < HM_QUAD_WIDTH; lane++) {
        const struct pixel pixel = pixel_of(quad, lane);
        if (!(quad->covered >> lane & 1) ||
            (!pipeline->tests_early &&
             !passes_tests(batch, quad->triangle, pixel, quad->outputs[lane])))
            continue;
        for (size_t i = 0; i < SHADER_COLORS; i++) {
            if (pipeline->colors[i] >= 0 && batch->draw->colors[i])
                write_color(batch, i, pixel, quad->outputs[lane][pipeline->colors[i]]);
        }
    }
}

static void shade_spans(const struct batch *batch, const struct triangle *triangle, int32_t y,
                        struct run run)
{
    const struct shader_draw *draw = batch->draw;
    if (run.first == run.end)
        return;
    struct hm_span span = {.y = (unsigned)y,
                           .origin_x = triangle->origin_x,
                           .origin_y = triangle->origin_y,
                           .planes = triangle->planes,
                           .row = row_of(draw->colors[0], y)};
    memcpy(span.blend_color, draw->raster.blend_color, sizeof(span.blend_color));
    for (int32_t x = run.first; x < run.end; x += HM_SPAN) {
        span.x = (unsigned)x;
        span.count = run.end - x < HM_SPAN ? (unsigned)(run.end - x) : HM_SPAN;
        span.mask = ~0UL >> (HM_SPAN - span.count);
        for (int32_t i = 0; (draw->depth.bytes || draw->stencil.bytes) && i < (int32_t)span.count;
             i++) {
            if (!passes_tests(batch, triangle, (struct pixel){x + i, y}, NULL))
                span.mask &= ~(1UL << i);
        }
        if (span.mask)
            batch->run_span(draw->resources[1], &span);
    }
}

void shade_rows(struct batch *batch, struct lanes *lanes, const struct triangle *triangle,
                int32_t y, const struct run runs[2])
{
    if (batch->run_span) {
        shade_spans(batch, triangle, y, runs[0]);
        shade_spans(batch, triangle, y + 1, runs[1]);
        return;
    }
    /* The outputs are large, and each is written before it is read. */
    struct quad quad;
    quad.work.run = run_fragment;
    quad.batch = batch;
    quad.triangle = triangle;
    const int32_t first = !runs[1].end || (runs[0].end && runs[0].first < runs[1].first)
                              ? runs[0].first
                              : runs[1].first;
    for (int32_t x = first / 2 * 2; x < runs[0].end || x < runs[1].end; x += 2) {
        quad.corner = (struct pixel){x, y};
        quad.covered = 0;
        for (unsigned lane = 0; lane < HM_QUAD_WIDTH; lane++) {
            const int32_t column = pixel_of(&quad, lane).x;
            quad.covered |=
                (unsigned)(column >= runs[lane / 2].first && column < runs[lane / 2].end) << lane;
        }
        shade_quad(batch, lanes, &quad);
    }
}
