/* The methods of a render encoder that draw. */
#include <string.h>

#include "shading/draw_state.h"
#include "shading/encoders.h"
#include "shading/texture_face.h"
#include "shading/work.h"
#include "system/numbers.h"

struct request {
    MTLPrimitiveType primitive;
    size_t count, instances, base_instance;
    NSInteger base_vertex;
    bool is_indexed, is_indirect;
    MTLIndexType index_type;
    struct buffer *indices, *arguments;
    size_t index_offset, argument_offset;
};

static bool run_draw(const struct work *work, struct shader_error *error)
{
    struct shader_draw draw = work->draw;
    if (work->indirect_arguments) {
        /* The two kinds of arguments start alike. */
        uint32_t words[5];
        memcpy(words, work->indirect_arguments,
               draw.indices ? sizeof(MTLDrawIndexedPrimitivesIndirectArguments)
                            : sizeof(MTLDrawPrimitivesIndirectArguments));
        draw.count = words[0];
        draw.instance_count = words[1];
        draw.base_vertex = words[draw.indices ? 3 : 2];
        draw.base_instance = words[draw.indices ? 4 : 3];
        if (draw.indices && !range_fits(words[2], draw.count, work->index_count))
            return set_error(error, SHADER_INVALID,
                             "the indirect arguments ask for %u indices from %u, and there are %zu",
                             draw.count, words[2], work->index_count);
        if (draw.indices)
            draw.indices += words[2] * draw.index_bytes;
    }
    return loaded_engine()->draw(work->pipeline->compiled, &draw, error);
}

static bool take_indices(struct call call, struct work *work, const struct request *request)
{
    const size_t size = request->index_type == MTLIndexTypeUInt16 ? 2 : 4,
                 offset = request->index_offset;
    struct buffer *buffer = request->indices;
    if (!require_enumerated(call, "MTLIndexType", request->index_type, MTLIndexTypeUInt32) ||
        !require_resource(call, work->commands, (struct resource *)buffer, &buffer_class,
                          "the index buffer") ||
        !require_buffer_range(call, buffer, "the index buffer", offset, request->count * size) ||
        !REQUIRE(call, offset % size == 0,
                 "the offset %zu is not a multiple of the size of an index", offset))
        return false;
    work_use(work, &buffer->resource.tracked.object);
    work->draw.indices = buffer->resource.bytes + offset;
    work->draw.index_bytes = size;
    work->index_count = (buffer->length - offset) / size;
    return true;
}

static bool take_vertex_buffers(struct call call, struct work *work,
                                const struct bindings *bindings)
{
    for (size_t i = 0; i < SHADER_BUFFERS; i++) {
        const struct bound_buffer *bound = &bindings->buffers[i];
        if (!(work->pipeline->compiled->vertex_buffers >> i & 1))
            continue;
        if (!REQUIRE(call, bound->owner,
                     "vertex buffer %zu, which the vertex descriptor names, is not bound", i))
            return false;
        work_use(work, bound->owner);
        work->draw.vertex_buffers[i] =
            (struct shader_bytes){bound->bytes + bound->offset, bound->size - bound->offset};
    }
    return true;
}

static bool tests_stencil(const struct shader_stencil *face)
{
    return face->compare != MTLCompareFunctionAlways ||
           (face->write_mask && (face->on_pass || face->on_depth_failure));
}

/* An attachment that no test needs is left out, so that pixels do not pay for it. */
static bool take_attachments(struct call call, struct work *work, const struct render_pass *pass)
{
    struct shader_draw *draw = &work->draw;
    const struct shader_tests *tests = &draw->raster.tests;
    const struct shader_rectangle box = draw->raster.scissor;
    const bool needs_depth =
                   tests->depth_compare != MTLCompareFunctionAlways || tests->writes_depth,
               needs_stencil =
                   tests_stencil(&tests->stencil[0]) || tests_stencil(&tests->stencil[1]);
    for (size_t i = 0; i < ATTACHMENT_COUNT; i++) {
        const struct target *target = &pass->attachments[i].target;
        if (!target->texture || (i == DEPTH_ATTACHMENT && !needs_depth) ||
            (i == STENCIL_ATTACHMENT && !needs_stencil))
            continue;
        struct texture_part part = {
            target->texture, target->slice, target->level,
            MTLRegionMake3D(0, 0, target->depth_plane, pass->area.width, pass->area.height, 1)};
        if (i < COLOR_ATTACHMENTS) {
            describe_attachment(part, &work->textures[work->texture_count]);
            draw->colors[i] = &work->textures[work->texture_count++];
        } else {
            *(i == DEPTH_ATTACHMENT ? &draw->depth : &draw->stencil) =
                describe_aspect(part, i == STENCIL_ATTACHMENT);
        }
        part.region = MTLRegionMake3D((size_t)box.left, (size_t)box.top, target->depth_plane,
                                      (size_t)box.right - (size_t)box.left,
                                      (size_t)box.bottom - (size_t)box.top, 1);
        work_write(work, part);
    }
    return REQUIRE(call, !needs_depth || draw->depth.bytes,
                   "the depth test is on, and the pass has no depth attachment") &&
           REQUIRE(call, !needs_stencil || draw->stencil.bytes,
                   "the stencil test is on, and the pass has no stencil attachment");
}

static void encode(struct call call, struct render_encoder *encoder, struct request request)
{
    const struct draw_state *state = draw_state_of(call, encoder);
    if (!state || !REQUIRE(call, state->pipeline, "no pipeline state is set") ||
        !require_enumerated(call, "MTLPrimitiveType", request.primitive,
                            MTLPrimitiveTypeTriangleStrip) ||
        !REQUIRE(call,
                 (request.count | request.instances | request.base_instance) <= UINT32_MAX &&
                     request.base_vertex >= (request.is_indexed ? INT32_MIN : 0) &&
                     request.base_vertex <= UINT32_MAX,
                 "a count or a start does not fit 32 bits"))
        return;
    struct work *work = work_new(call, &encoder->encoder, state->pipeline);
    if (!work)
        return;
    work->run = run_draw;
    work->name = "a draw";
    work->draw = (struct shader_draw){.raster = state->raster,
                                      .primitive = (unsigned)request.primitive,
                                      .count = (uint32_t)request.count,
                                      .instance_count = (uint32_t)request.instances,
                                      .base_vertex = (uint32_t)request.base_vertex,
                                      .base_instance = (uint32_t)request.base_instance};
    const bool is_valid =
        (work->draw.resources[0] = work_bind(call, work, 0, &state->bindings[0])) &&
        (work->draw.resources[1] = work_bind(call, work, 1, &state->bindings[1])) &&
        take_vertex_buffers(call, work, state->bindings) &&
        take_attachments(call, work, &encoder->pass) &&
        (!request.is_indexed || take_indices(call, work, &request)) &&
        (!request.is_indirect ||
         work_read_arguments(call, work, request.arguments, request.argument_offset,
                             request.is_indexed ? sizeof(MTLDrawIndexedPrimitivesIndirectArguments)
                                                : sizeof(MTLDrawPrimitivesIndirectArguments)));
    render_encoder_load(call, encoder);
    work_finish(call, work, is_valid);
}

static void draw_from_instance(struct render_encoder *self, SELECTOR, MTLPrimitiveType primitive,
                               NSUInteger start, NSUInteger count, NSUInteger instances,
                               NSUInteger base_instance)
{
    encode(THIS_METHOD, self,
           (struct request){primitive, count, instances, base_instance,
                            .base_vertex = (NSInteger)start});
}

static void draw_instances(struct render_encoder *self, SELECTOR, MTLPrimitiveType primitive,
                           NSUInteger start, NSUInteger count, NSUInteger instances)
{
    draw_from_instance(self, selector, primitive, start, count, instances, 0);
}

static void draw_once(struct render_encoder *self, SELECTOR, MTLPrimitiveType primitive,
                      NSUInteger start, NSUInteger count)
{
    draw_from_instance(self, selector, primitive, start, count, 1, 0);
}

static void draw_indirect(struct render_encoder *self, SELECTOR, MTLPrimitiveType primitive,
                          struct buffer *arguments, NSUInteger offset)
{
    encode(THIS_METHOD, self,
           (struct request){primitive, .is_indirect = true, .arguments = arguments,
                            .argument_offset = offset});
}

static void index_from_instance(struct render_encoder *self, SELECTOR, MTLPrimitiveType primitive,
                                NSUInteger count, MTLIndexType type, struct buffer *indices,
                                NSUInteger offset, NSUInteger instances, NSInteger base_vertex,
                                NSUInteger base_instance)
{
    encode(THIS_METHOD, self,
           (struct request){primitive, count, instances, base_instance, base_vertex,
                            .is_indexed = true, .index_type = type, .indices = indices,
                            .index_offset = offset});
}

static void index_instances(struct render_encoder *self, SELECTOR, MTLPrimitiveType primitive,
                            NSUInteger count, MTLIndexType type, struct buffer *indices,
                            NSUInteger offset, NSUInteger instances)
{
    index_from_instance(self, selector, primitive, count, type, indices, offset, instances, 0, 0);
}

static void index_once(struct render_encoder *self, SELECTOR, MTLPrimitiveType primitive,
                       NSUInteger count, MTLIndexType type, struct buffer *indices,
                       NSUInteger offset)
{
    index_from_instance(self, selector, primitive, count, type, indices, offset, 1, 0, 0);
}

static void index_indirect(struct render_encoder *self, SELECTOR, MTLPrimitiveType primitive,
                           MTLIndexType type, struct buffer *indices, NSUInteger offset,
                           struct buffer *arguments, NSUInteger argument_offset)
{
    encode(THIS_METHOD, self,
           (struct request){primitive, .is_indexed = true, .is_indirect = true, .index_type = type,
                            .indices = indices, .arguments = arguments, .index_offset = offset,
                            .argument_offset = argument_offset});
}

#define DIRECT "drawPrimitives:vertexStart:vertexCount:"
#define INDEXED "drawIndexedPrimitives:indexCount:indexType:indexBuffer:indexBufferOffset:"
#define INDIRECT "indirectBuffer:indirectBufferOffset:"

const struct category draw_methods = {
    .target = &render_encoder_class,
    METHODS(METHOD(DIRECT, draw_once), METHOD(DIRECT "instanceCount:", draw_instances),
            METHOD(DIRECT "instanceCount:baseInstance:", draw_from_instance),
            METHOD("drawPrimitives:" INDIRECT, draw_indirect), METHOD(INDEXED, index_once),
            METHOD(INDEXED "instanceCount:", index_instances),
            METHOD(INDEXED "instanceCount:baseVertex:baseInstance:", index_from_instance),
            METHOD("drawIndexedPrimitives:indexType:indexBuffer:indexBufferOffset:" INDIRECT,
                   index_indirect)),
};
