#include "shading/pipeline.h"

struct compute_descriptor {
    struct object object;
    struct string *label;
    struct function *function;
    NSUInteger thread_limit; /* Or 0. */
    BOOL has_whole_simd_groups;
};

static const struct compute_descriptor compute_descriptor_defaults = {.thread_limit = 0};

STRING_PROPERTY(label, compute_descriptor, label)
PROPERTY(thread_limit, compute_descriptor, NSUInteger, thread_limit)
PROPERTY(has_whole_simd_groups, compute_descriptor, BOOL, has_whole_simd_groups)
OBJECT_PROPERTY(function, compute_descriptor, function, function, function_class)

RECORD_CLASS(compute_descriptor_class, MTLComputePipelineDescriptor, compute_descriptor, "ss",
             METHODS(PROPERTY_ROWS("label", "setLabel:", label),
                     PROPERTY_ROWS("computeFunction", "setComputeFunction:", function),
                     PROPERTY_ROWS("maxTotalThreadsPerThreadgroup",
                                   "setMaxTotalThreadsPerThreadgroup:", thread_limit),
                     PROPERTY_ROWS("threadGroupSizeIsMultipleOfThreadExecutionWidth",
                                   "setThreadGroupSizeIsMultipleOfThreadExecutionWidth:",
                                   has_whole_simd_groups)));

static bool check_descriptor(const struct device *device, const struct compute_descriptor *from,
                             MTLPipelineOption options, struct shader_error *cause)
{
    if (options != MTLPipelineOptionNone)
        return set_error(cause, SHADER_UNSUPPORTED,
                         "hostmetal does not support reflection or binary archives");
    if (from->thread_limit > SHADER_MAX_THREADS)
        return set_error(cause, SHADER_INVALID,
                         "maxTotalThreadsPerThreadgroup is %lu, and the limit is %d",
                         from->thread_limit, SHADER_MAX_THREADS);
    return check_function(device, from->function, "the function", cause);
}

static struct pipeline_state *make(struct call call, const struct device *device,
                                   const struct compute_descriptor *from, MTLPipelineOption options,
                                   struct error **error)
{
    struct shader_error cause;
    struct shader_pipeline *compiled =
        check_descriptor(device, from, options, &cause)
            ? loaded_engine()->new_compute_pipeline(from->function->choice, &cause)
            : NULL;
    struct pipeline_state *state =
        pipeline_state_new(call, &compute_pipeline_class, compiled,
                           (struct function *[]){from->function, NULL}, from->label, &cause, error);
    if (state) {
        state->max_threads = from->thread_limit ? from->thread_limit : SHADER_MAX_THREADS;
        state->needs_whole_simd_groups = from->has_whole_simd_groups;
    }
    return state;
}

static struct pipeline_state *new_with_function(struct device *self, SELECTOR,
                                                struct function *function, struct error **error)
{
    return make(THIS_METHOD, self, &(struct compute_descriptor){.function = function},
                MTLPipelineOptionNone, error);
}

static struct pipeline_state *new_with_descriptor(struct device *self, SELECTOR,
                                                  const struct compute_descriptor *from,
                                                  MTLPipelineOption options, id *reflection,
                                                  struct error **error)
{
    if (reflection)
        *reflection = nil;
    return require_class(THIS_METHOD, from, &compute_descriptor_class.spec, "the descriptor")
               ? make(THIS_METHOD, self, from, options, error)
               : NULL;
}

GETTER(get_largest_group, device, MTLSize,
       MTLSizeMake(SHADER_MAX_THREADS, SHADER_MAX_THREADS, SHADER_MAX_THREADS))
GETTER(get_most_memory, device, NSUInteger, SHADER_THREADGROUP_BYTES)

const struct category device_compute_methods = {
    .target = &device_class,
    METHODS(METHOD("newComputePipelineStateWithFunction:error:", new_with_function),
            METHOD("newComputePipelineStateWithDescriptor:options:reflection:error:",
                   new_with_descriptor),
            METHOD("maxThreadsPerThreadgroup", get_largest_group),
            METHOD("maxThreadgroupMemoryLength", get_most_memory)),
};

GETTER(get_max_threads, pipeline_state, NSUInteger, self->max_threads)
GETTER(get_width, pipeline_state, NSUInteger, HM_SIMD_WIDTH)
GETTER(get_memory, pipeline_state, NSUInteger, self->compiled->stages[0]->threadgroup_bytes)

struct class_spec compute_pipeline_class = {
    .name = "HostMTLComputePipelineState",
    .parent = &pipeline_state_class,
    .size = sizeof(struct pipeline_state),
    .protocols = {"MTLComputePipelineState"},
    METHODS(METHOD("maxTotalThreadsPerThreadgroup", get_max_threads),
            METHOD("threadExecutionWidth", get_width),
            METHOD("staticThreadgroupMemoryLength", get_memory)),
};
