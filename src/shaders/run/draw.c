#include "run/draw.h"

#include <stdlib.h>
#include <string.h>

#include "run/primitives.h"
#include "run/vertex_format.h"

/* The values of MTLPrimitiveType and MTLVertexStepFunction. */
enum {
    POINTS,
    LINES,
    LINE_STRIP,
    TRIANGLES,
    TRIANGLE_STRIP
};
enum {
    STEP_PER_VERTEX = 1,
    STEP_PER_INSTANCE
};

enum {
    CACHED_VERTICES = 32
};

struct assembler {
    struct batch batch;
    uint32_t instance;
    /* The last few vertices of an indexed draw, each with its number plus one. */
    uint64_t cached[CACHED_VERTICES];
    struct vertex cache[CACHED_VERTICES];
    struct vertex corners[3];
};

static bool fetch_attribute(const struct assembler *assembler, const struct hm_variable *input,
                            uint32_t vertex, union hm_value *value, struct shader_error *error)
{
    const struct shader_render_state *state = &assembler->batch.pipeline->state;
    const struct shader_draw *draw = assembler->batch.draw;
    const struct shader_attribute *attribute = &state->attributes[input->index];
    const struct shader_layout *layout = &state->layouts[attribute->buffer];
    const struct vertex_format *format = vertex_format_find(attribute->format);
    const struct shader_bytes buffer = draw->vertex_buffers[attribute->buffer];
    const size_t element = layout->step_function == STEP_PER_VERTEX ? vertex
                           : layout->step_function == STEP_PER_INSTANCE
                               ? draw->base_instance + assembler->instance / layout->step_rate
                               : 0;
    const size_t start = element * layout->stride + attribute->offset;
    if (!CHECK(error, start + vertex_format_size(format) <= buffer.size,
               "attribute %d of vertex %u is at byte %zu of vertex buffer %zu, which has %zu",
               input->index, vertex, start, attribute->buffer, buffer.size))
        return false;
    *value = vertex_format_decode(format, buffer.at + start, input->scalar);
    return true;
}

static bool shade_vertex(const struct assembler *assembler, uint32_t vertex, struct vertex *result,
                         struct shader_error *error)
{
    const struct program *program = assembler->batch.pipeline->programs;
    const struct shader_draw *draw = assembler->batch.draw;
    union hm_value inputs[SHADER_MAX_VALUES];
    for (size_t i = 0; i < program->interface.inputs.count; i++) {
        const struct hm_variable *input = &program->interface.inputs.at[i];
        inputs[i] = (union hm_value){{input->role == HM_vertex_id ? vertex
                                      : input->role == HM_instance_id
                                          ? draw->base_instance + assembler->instance
                                      : input->role == HM_base_vertex   ? draw->base_vertex
                                      : input->role == HM_base_instance ? draw->base_instance
                                                                        : 0}};
        if (input->role == HM_attribute && shader_uses(input) &&
            !fetch_attribute(assembler, input, vertex, &inputs[i], error))
            return false;
    }
    program->module.run(draw->resources[0], inputs, result->outputs);
    return true;
}

static bool get_vertex(struct assembler *assembler, uint32_t vertex, struct vertex *result,
                       struct shader_error *error)
{
    const size_t slot = vertex % CACHED_VERTICES;
    if (assembler->cached[slot] != vertex + UINT64_C(1) &&
        !shade_vertex(assembler, vertex, &assembler->cache[slot], error))
        return false;
    assembler->cached[slot] = vertex + UINT64_C(1);
    memcpy(result, &assembler->cache[slot],
           assembler->batch.pipeline->programs[0].interface.outputs.count * sizeof(union hm_value));
    return true;
}

/* `seen` vertices have come since the start, and the last three are in the corners by turns. */
static void emit_primitive(struct assembler *assembler, size_t seen)
{
    struct batch *batch = &assembler->batch;
    const unsigned kind = batch->draw->primitive;
    const struct vertex *first = &assembler->corners[seen % 3],
                        *second = &assembler->corners[(seen + 1) % 3],
                        *last = &assembler->corners[(seen + 2) % 3];
    if (kind == POINTS)
        add_point(batch, last);
    else if ((kind == LINES && seen % 2 == 0) || (kind == LINE_STRIP && seen >= 2))
        add_line(batch, second, last);
    else if ((kind == TRIANGLES && seen % 3 == 0) ||
             (kind == TRIANGLE_STRIP && seen >= 3 && seen % 2))
        add_triangle(batch, first, second, last);
    else if (kind == TRIANGLE_STRIP && seen >= 3)
        add_triangle(batch, first, last, second);
    else
        return;
    batch->primitive_id++;
}

static bool draw_instance(struct assembler *assembler, struct shader_error *error)
{
    const struct shader_draw *draw = assembler->batch.draw;
    const bool is_strip = draw->primitive == LINE_STRIP || draw->primitive == TRIANGLE_STRIP;
    memset(assembler->cached, 0, sizeof(assembler->cached));
    assembler->batch.primitive_id = 0;
    for (size_t i = 0, seen = 0; i < draw->count; i++) {
        uint32_t index = draw->indices ? 0 : (uint32_t)i;
        if (draw->indices)
            memcpy(&index, draw->indices + i * draw->index_bytes, draw->index_bytes);
        if (draw->indices && is_strip &&
            index == (draw->index_bytes == 2 ? UINT16_MAX : UINT32_MAX)) {
            seen = 0;
            continue;
        }
        if (!get_vertex(assembler, draw->base_vertex + index, &assembler->corners[seen++ % 3],
                        error))
            return false;
        if (assembler->batch.pipeline->state.rasterizes)
            emit_primitive(assembler, seen);
    }
    return true;
}

bool run_draw(struct shader_pipeline *pipeline, const struct shader_draw *draw,
              struct shader_error *error)
{
    struct assembler *assembler = malloc(sizeof(*assembler));
    if (!ALLOCATED(error, assembler))
        return false;
    batch_init(&assembler->batch, (struct pipeline *)pipeline, draw);
    bool is_drawn = true;
    for (assembler->instance = 0; is_drawn && assembler->instance < draw->instance_count;
         assembler->instance++)
        is_drawn = draw_instance(assembler, error);
    is_drawn = is_drawn && batch_finish(&assembler->batch, error);
    free(assembler);
    return is_drawn;
}
