#include "run/pipeline.h"

#include <stdlib.h>
#include <string.h>

#include "run/crew.h"
#include "run/vertex_format.h"

enum {
    STEP_CONSTANT,
    STEP_PER_INSTANCE = 2,
    LAST_BLEND_OPERATION = 4,
    LAST_BLEND_FACTOR = 14,
    LAST_DUAL_SOURCE_FACTOR = 18
};

static const char *const scalar_names[] = {"float or half", "signed", "unsigned"};

void pipeline_free(struct shader_pipeline *base)
{
    struct pipeline *pipeline = (struct pipeline *)base;
    for (size_t i = 0; pipeline && i < 2; i++)
        program_finish(&pipeline->programs[i]);
    free(pipeline);
}

static struct shader_pipeline *keep_if(struct pipeline *pipeline, bool is_made)
{
    if (!is_made) {
        pipeline_free((struct shader_pipeline *)pipeline);
        return NULL;
    }
    for (size_t i = 0; i < 2; i++)
        pipeline->base.stages[i] =
            pipeline->programs[i].choice.function ? &pipeline->programs[i].interface : NULL;
    return &pipeline->base;
}

struct shader_pipeline *pipeline_new_compute(struct shader_choice kernel,
                                             struct shader_error *error)
{
    struct pipeline *pipeline = calloc(1, sizeof(*pipeline));
    return keep_if(pipeline, ALLOCATED(error, pipeline) &&
                                 program_init(pipeline->programs, kernel, SHADER_KERNEL, error));
}

/* The two functions compile side by side. */
struct compilation {
    struct job job;
    struct pipeline *pipeline;
    struct shader_choice choices[2];
    bool has_failed[2];
    struct shader_error errors[2];
};

static void compile_stages(struct job *job)
{
    struct compilation *both = (struct compilation *)job;
    for (uint64_t i; job_take(job, &i);)
        both->has_failed[i] = !program_init(&both->pipeline->programs[i], both->choices[i],
                                            i ? SHADER_FRAGMENT : SHADER_VERTEX, &both->errors[i]);
}

static bool compile_both(struct pipeline *pipeline, struct shader_choice vertex,
                         struct shader_choice fragment, struct shader_error *error)
{
    struct compilation both = {{.work = compile_stages, .item_count = fragment.function ? 2 : 1},
                               pipeline,
                               .choices = {vertex, fragment}};
    job_run(&both.job, 2);
    *error = both.errors[both.has_failed[0] ? 0 : 1];
    return !both.has_failed[0] && !both.has_failed[1];
}

static bool link_attribute(struct pipeline *pipeline, const struct hm_variable *input,
                           struct shader_error *error)
{
    const struct shader_attribute *attribute = &pipeline->state.attributes[input->index];
    const struct vertex_format *format = vertex_format_find(attribute->format);
    if (!CHECK(error, attribute->format, "the vertex descriptor has no attribute %d, which is %s",
               input->index, input->name) ||
        !SUPPORTED(error, format,
                   "attribute %d has the format %zu, which hostmetal does not support",
                   input->index, attribute->format) ||
        !CHECK(error, input->scalar == HM_REAL || input->scalar == vertex_format_scalar(format),
               "%s is %s, and the format of attribute %d is %s", input->name,
               scalar_names[input->scalar], input->index,
               scalar_names[vertex_format_scalar(format)]) ||
        !CHECK(error, attribute->buffer < SHADER_BUFFERS,
               "attribute %d is in buffer %zu, and the last is %d", input->index, attribute->buffer,
               SHADER_BUFFERS - 1))
        return false;
    const struct shader_layout *layout = &pipeline->state.layouts[attribute->buffer];
    const bool is_constant = layout->step_function == STEP_CONSTANT;
    pipeline->base.vertex_buffers |= 1U << attribute->buffer;
    return SUPPORTED(error, layout->step_function <= STEP_PER_INSTANCE,
                     "layout %zu steps by patch, and hostmetal does not support tessellation",
                     attribute->buffer) &&
           CHECK(error, is_constant == !layout->step_rate,
                 "the step rate of layout %zu must be 0 if its step function is constant, and only "
                 "then",
                 attribute->buffer) &&
           CHECK(error,
                 layout->stride % 4 == 0 && layout->stride <= INT32_MAX &&
                     (layout->stride || is_constant),
                 "the stride of layout %zu is %zu, which is not a positive multiple of 4",
                 attribute->buffer, layout->stride) &&
           CHECK(error, attribute->offset <= INT32_MAX,
                 "the offset of attribute %d is past any buffer", input->index);
}

static bool link_vertex_function(struct pipeline *pipeline, struct shader_error *error)
{
    const struct shader_interface *vertex = &pipeline->programs[0].interface;
    for (size_t i = 0; i < vertex->inputs.count; i++) {
        const struct hm_variable *input = &vertex->inputs.at[i];
        if (input->role == HM_attribute && shader_uses(input) &&
            !link_attribute(pipeline, input, error))
            return false;
    }
    pipeline->position = find_role(vertex->outputs, HM_position);
    pipeline->point_size = find_role(vertex->outputs, HM_point_size);
    return CHECK(
        error,
        !pipeline->state.rasterizes ||
            (pipeline->position >= 0 && vertex->outputs.at[pipeline->position].components == 4),
        "%s gives no float4 [[position]], and rasterization is enabled", vertex->function->name);
}

static const char *link_name(const struct hm_variable *variable)
{
    return variable->user_name ? variable->user_name : variable->name;
}

static bool link_varying(struct pipeline *pipeline, size_t index, struct shader_error *error)
{
    const struct shader_interface *vertex = &pipeline->programs[0].interface;
    const struct hm_variable *input = &pipeline->programs[1].interface.inputs.at[index];
    for (size_t i = 0; i < vertex->outputs.count; i++) {
        const struct hm_variable *output = &vertex->outputs.at[i];
        if (output->role || output->is_absent || strcmp(link_name(output), link_name(input)) != 0)
            continue;
        pipeline->sources[index] = (int)i;
        return CHECK(error,
                     output->scalar == input->scalar && output->components == input->components,
                     "%s has one type in the vertex function and another in the fragment function",
                     link_name(input));
    }
    return fail(error, SHADER_INVALID, "the fragment function takes %s, which %s does not give",
                link_name(input), vertex->function->name);
}

static bool link_color(const struct pipeline *pipeline, const struct hm_variable *variable,
                       struct shader_error *error)
{
    const struct shader_color *color = &pipeline->state.colors[variable->index];
    if (!color->exists)
        return CHECK(error, variable->direction == HM_OUTPUT,
                     "the fragment function reads colour attachment %d, which has no pixel format",
                     variable->index);
    return CHECK(error, variable->scalar == color->scalar,
                 "%s is %s, and the format of colour attachment %d is %s", variable->name,
                 scalar_names[variable->scalar], variable->index, scalar_names[color->scalar]);
}

static bool link_fragment_function(struct pipeline *pipeline, struct shader_error *error)
{
    const struct program *program = &pipeline->programs[1];
    const struct shader_interface *fragment = &program->interface;
    for (size_t i = 0; i < fragment->inputs.count; i++) {
        const struct hm_variable *input = &fragment->inputs.at[i];
        pipeline->sources[i] = input->role == HM_point_size ? pipeline->point_size : -1;
        if (shader_uses(input) &&
            ((!input->role && !link_varying(pipeline, i, error)) ||
             (input->role == HM_color && !link_color(pipeline, input, error))))
            return false;
    }
    for (size_t i = 0; i < SHADER_COLORS; i++)
        pipeline->colors[i] = -1;
    for (size_t i = 0; i < fragment->outputs.count; i++) {
        const struct hm_variable *output = &fragment->outputs.at[i];
        if (output->role != HM_color || output->is_absent)
            continue;
        if (!link_color(pipeline, output, error))
            return false;
        pipeline->colors[output->index] = (int)i;
    }
    pipeline->depth = find_role(fragment->outputs, HM_depth);
    pipeline->stencil = find_role(fragment->outputs, HM_stencil);
    pipeline->tests_early =
        (fragment->function && fragment->function->tests_early) ||
        (pipeline->depth < 0 && pipeline->stencil < 0 && !program->module.uses_lanes &&
         !program->writes_buffers && !program->writes_textures);
    return CHECK(error, pipeline->depth < 0 || pipeline->state.has_depth,
                 "the fragment function writes depth, and the pipeline has no depth format");
}

static bool check_equation(size_t index, struct hm_equation equation, struct shader_error *error)
{
    const unsigned factor =
        equation.source > equation.destination ? equation.source : equation.destination;
    return CHECK(error,
                 equation.operation <= LAST_BLEND_OPERATION && factor <= LAST_DUAL_SOURCE_FACTOR,
                 "colour attachment %zu has a blend factor or operation that does not exist",
                 index) &&
           SUPPORTED(error, factor <= LAST_BLEND_FACTOR,
                     "hostmetal does not support dual-source blending");
}

static bool check_blending(const struct shader_render_state *state, struct shader_error *error)
{
    for (size_t i = 0; i < SHADER_COLORS; i++) {
        const struct shader_color *color = &state->colors[i];
        if (color->exists && color->blend.is_enabled &&
            (!CHECK(error, color->scalar == HM_REAL,
                    "colour attachment %zu has integers, which cannot be blended", i) ||
             !check_equation(i, color->blend.color, error) ||
             !check_equation(i, color->blend.alpha, error)))
            return false;
    }
    return true;
}

struct shader_pipeline *pipeline_new_render(struct shader_choice vertex,
                                            struct shader_choice fragment,
                                            const struct shader_render_state *state,
                                            struct shader_error *error)
{
    struct pipeline *pipeline = calloc(1, sizeof(*pipeline));
    if (!ALLOCATED(error, pipeline))
        return NULL;
    pipeline->state = *state;
    return keep_if(pipeline, check_blending(state, error) &&
                                 compile_both(pipeline, vertex, fragment, error) &&
                                 link_vertex_function(pipeline, error) &&
                                 link_fragment_function(pipeline, error));
}
