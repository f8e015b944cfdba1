#include "shading/draw_state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "metal/render_rules.h"
#include "shading/depth_stencil.h"
#include "shading/encoders.h"
#include "system/numbers.h"

static const struct shader_tests no_tests = {
    MTLCompareFunctionAlways,
    .stencil = {{.compare = MTLCompareFunctionAlways}, {.compare = MTLCompareFunctionAlways}}};

static void dealloc(struct draw_state *self, SELECTOR)
{
    object_release(self->pipeline);
    for (size_t i = 0; i < 2; i++)
        bindings_finish(&self->bindings[i]);
    free(self);
}

struct class_spec draw_state_class = {
    .name = "HostMTLDrawState",
    .parent = &object_class,
    .size = sizeof(struct draw_state),
    METHODS(METHOD("dealloc", dealloc)),
};

struct draw_state *draw_state_of(struct call call, struct render_encoder *encoder)
{
    if (!require_open(call, &encoder->encoder))
        return NULL;
    const struct pass_area area = encoder->pass.area;
    if (!encoder->draw_state && (encoder->draw_state = object_new(call, &draw_state_class)))
        encoder->draw_state->raster = (struct shader_raster_state){
            .viewport = {.width = (double)area.width, .height = (double)area.height, .far = 1},
            .scissor = {.right = (int32_t)area.width, .bottom = (int32_t)area.height},
            .tests = no_tests};
    if (!encoder->draw_state)
        encoder->encoder.commands->error = MTLCommandBufferErrorOutOfMemory;
    return encoder->draw_state;
}

static bool require_formats(struct call call, const struct render_pass *pass,
                            const struct pipeline_state *pipeline)
{
    for (size_t i = 0; i < ATTACHMENT_COUNT; i++) {
        const struct texture *texture = pass->attachments[i].target.texture;
        const struct format *wanted = format_find(pipeline->formats[i]),
                            *given = texture ? texture->format : NULL;
        if (!REQUIRE(call, wanted == given,
                     "the pipeline's format for %s is %s, and the pass's is %s", attachment_name(i),
                     wanted ? wanted->name : "Invalid", given ? given->name : "Invalid") ||
            !REQUIRE(call, (texture ? texture->shape.samples : pass->area.default_samples) <= 1,
                     "hostmetal does not support multisampled drawing"))
            return false;
    }
    return true;
}

static void set_pipeline(struct render_encoder *self, SELECTOR, struct pipeline_state *pipeline)
{
    struct draw_state *state = draw_state_of(THIS_METHOD, self);
    if (!state)
        return;
    struct pipeline_state *previous = state->pipeline;
    state->pipeline = require_state(THIS_METHOD, self->encoder.device, (struct state *)pipeline,
                                    &render_pipeline_class, "the pipeline") &&
                              require_formats(THIS_METHOD, &self->pass, pipeline)
                          ? object_retain(pipeline)
                          : NULL;
    object_release(previous);
}

static struct bindings *vertex_bindings(struct call call, struct encoder *encoder)
{
    struct draw_state *state = draw_state_of(call, (struct render_encoder *)encoder);
    return state ? state->bindings : NULL;
}

static struct bindings *fragment_bindings(struct call call, struct encoder *encoder)
{
    struct bindings *first = vertex_bindings(call, encoder);
    return first ? first + 1 : NULL;
}

BINDING_METHODS(vertex, vertex_bindings)
BINDING_METHODS(fragment, fragment_bindings)

static void set_viewport(struct render_encoder *self, SELECTOR, MTLViewport view)
{
    struct draw_state *state = draw_state_of(THIS_METHOD, self);
    if (state && REQUIRE(THIS_METHOD,
                         isfinite(view.originX + view.originY + view.width + view.height +
                                  view.znear + view.zfar),
                         "the viewport is not finite"))
        state->raster.viewport = (struct shader_viewport){view.originX, view.originY, view.width,
                                                          view.height,  view.znear,   view.zfar};
}

static void set_scissor(struct render_encoder *self, SELECTOR, MTLScissorRect box)
{
    struct draw_state *state = draw_state_of(THIS_METHOD, self);
    const struct pass_area area = self->pass.area;
    if (state &&
        REQUIRE(THIS_METHOD,
                range_fits(box.x, box.width, area.width) &&
                    range_fits(box.y, box.height, area.height),
                "the rectangle of %lux%lu at (%lu, %lu) is outside the pass, which is %zux%zu",
                box.width, box.height, box.x, box.y, area.width, area.height))
        state->raster.scissor =
            (struct shader_rectangle){(int32_t)box.x, (int32_t)box.y, (int32_t)(box.x + box.width),
                                      (int32_t)(box.y + box.height)};
}

#define MODE_SETTER(member, Type, last)                                                            \
    static void set_##member(struct render_encoder *self, SELECTOR, Type mode)                     \
    {                                                                                              \
        struct draw_state *state = draw_state_of(THIS_METHOD, self);                               \
        if (state && require_enumerated(THIS_METHOD, #Type, mode, Type##last))                     \
            state->raster.member = (uint8_t)mode;                                                  \
    }
MODE_SETTER(cull_mode, MTLCullMode, Back)
MODE_SETTER(front_is_counterclockwise, MTLWinding, CounterClockwise)
MODE_SETTER(draws_edges, MTLTriangleFillMode, Lines)
MODE_SETTER(clamps_depth, MTLDepthClipMode, Clamp)

static void set_depth_bias(struct render_encoder *self, SELECTOR, float bias, float slope,
                           float limit)
{
    struct draw_state *state = draw_state_of(THIS_METHOD, self);
    if (state) {
        state->raster.depth_bias = bias;
        state->raster.depth_slope = slope;
        state->raster.depth_bias_limit = limit;
    }
}

static void set_tests(struct render_encoder *self, SELECTOR, const struct depth_stencil *tests)
{
    struct draw_state *state = draw_state_of(THIS_METHOD, self);
    if (state && (!tests || require_state(THIS_METHOD, self->encoder.device, &tests->state,
                                          &depth_stencil_class, "the state")))
        state->raster.tests = tests ? tests->tests : no_tests;
}

static void set_references(struct render_encoder *self, SELECTOR, uint32_t front, uint32_t back)
{
    struct draw_state *state = draw_state_of(THIS_METHOD, self);
    if (state) {
        state->raster.stencil_references[0] = (uint8_t)back;
        state->raster.stencil_references[1] = (uint8_t)front;
    }
}

static void set_reference(struct render_encoder *self, SELECTOR, uint32_t value)
{
    set_references(self, selector, value, value);
}

static void set_blend_color(struct render_encoder *self, SELECTOR, float red, float green,
                            float blue, float alpha)
{
    struct draw_state *state = draw_state_of(THIS_METHOD, self);
    if (state)
        memcpy(state->raster.blend_color, (float[]){red, green, blue, alpha},
               sizeof(state->raster.blend_color));
}

const struct category draw_state_methods = {
    .target = &render_encoder_class,
    METHODS(METHOD("setRenderPipelineState:", set_pipeline), BINDING_ROWS(vertex, "Vertex"),
            BINDING_ROWS(fragment, "Fragment"), METHOD("setViewport:", set_viewport),
            METHOD("setScissorRect:", set_scissor), METHOD("setCullMode:", set_cull_mode),
            METHOD("setFrontFacingWinding:", set_front_is_counterclockwise),
            METHOD("setTriangleFillMode:", set_draws_edges),
            METHOD("setDepthClipMode:", set_clamps_depth),
            METHOD("setDepthBias:slopeScale:clamp:", set_depth_bias),
            METHOD("setDepthStencilState:", set_tests),
            METHOD("setStencilReferenceValue:", set_reference),
            METHOD("setStencilFrontReferenceValue:backReferenceValue:", set_references),
            METHOD("setBlendColorRed:green:blue:alpha:", set_blend_color)),
};
