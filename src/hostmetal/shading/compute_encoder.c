/* MTLComputeCommandEncoder. */
#include <string.h>

#include "shading/encoders.h"
#include "shading/work.h"
#include "system/numbers.h"

enum {
    THREADGROUP_ALIGNMENT = 16
};

struct compute_encoder {
    struct encoder encoder;
    MTLDispatchType type;
    struct pipeline_state *pipeline;
    struct bindings bindings;
    uint32_t threadgroup_lengths[SHADER_BUFFERS];
};

static void finish(struct call call UNUSED, struct encoder *encoder)
{
    struct compute_encoder *self = (struct compute_encoder *)encoder;
    object_release(self->pipeline);
    bindings_finish(&self->bindings);
}

static struct compute_encoder *begin_with_type(struct command_buffer *self, SELECTOR,
                                               MTLDispatchType type)
{
    if (!require_idle(THIS_METHOD, self) ||
        !require_enumerated(THIS_METHOD, "MTLDispatchType", type, MTLDispatchTypeConcurrent))
        return NULL;
    struct compute_encoder *encoder =
        (struct compute_encoder *)encoder_begin(THIS_METHOD, self, &compute_encoder_class);
    if (encoder) {
        encoder->encoder.finish = finish;
        encoder->type = type;
    }
    return encoder;
}

static struct compute_encoder *begin(struct command_buffer *self, SELECTOR)
{
    return begin_with_type(self, selector, MTLDispatchTypeSerial);
}

static void set_pipeline(struct compute_encoder *self, SELECTOR, struct pipeline_state *pipeline)
{
    if (!require_open(THIS_METHOD, &self->encoder))
        return;
    struct pipeline_state *previous = self->pipeline;
    self->pipeline = require_state(THIS_METHOD, self->encoder.device, (struct state *)pipeline,
                                   &compute_pipeline_class, "the pipeline")
                         ? object_retain(pipeline)
                         : NULL;
    object_release(previous);
}

static struct bindings *find_bindings(struct call call, struct encoder *encoder)
{
    return require_open(call, encoder) ? &((struct compute_encoder *)encoder)->bindings : NULL;
}

BINDING_METHODS(kernel, find_bindings)

static void set_threadgroup_length(struct compute_encoder *self, SELECTOR, NSUInteger length,
                                   NSUInteger index)
{
    if (require_open(THIS_METHOD, &self->encoder) &&
        REQUIRE(THIS_METHOD, index < SHADER_BUFFERS, "the last threadgroup index is %d",
                SHADER_BUFFERS - 1) &&
        REQUIRE(THIS_METHOD,
                length % THREADGROUP_ALIGNMENT == 0 && length <= SHADER_THREADGROUP_BYTES,
                "the length %lu is not a multiple of %d up to %d", length, THREADGROUP_ALIGNMENT,
                SHADER_THREADGROUP_BYTES))
        self->threadgroup_lengths[index] = (uint32_t)length;
}

static bool require_threadgroup_memory(struct call call, const struct compute_encoder *encoder)
{
    const struct shader_interface *kernel = encoder->pipeline->compiled->stages[0];
    size_t total = kernel->threadgroup_bytes;
    for (size_t i = 0; i < kernel->resources.count; i++) {
        const struct hm_variable *variable = &kernel->resources.at[i];
        if (variable->role != HM_threadgroup || !shader_uses(variable))
            continue;
        const uint32_t length = encoder->threadgroup_lengths[variable->index];
        total += length;
        if (!REQUIRE(call, length >= variable->size,
                     "%s of %s, at threadgroup index %d, takes %u bytes, and has been given %u",
                     variable->name, kernel->function->name, variable->index, variable->size,
                     length))
            return false;
    }
    return REQUIRE(call, total <= SHADER_THREADGROUP_BYTES,
                   "the threadgroup memory comes to %zu bytes, and the limit is %d", total,
                   SHADER_THREADGROUP_BYTES);
}

static bool require_group(struct call call, const struct pipeline_state *pipeline, MTLSize group)
{
    const size_t count = multiply_add(multiply_add(group.width, group.height, 0), group.depth, 0);
    return REQUIRE(call, count && count <= pipeline->max_threads,
                   "a threadgroup of %lux%lux%lu does not have from 1 to %zu threads", group.width,
                   group.height, group.depth, pipeline->max_threads) &&
           REQUIRE(
               call, !pipeline->needs_whole_simd_groups || count % HM_SIMD_WIDTH == 0,
               "the pipeline promised threadgroups of a multiple of %d threads, and this has %zu",
               HM_SIMD_WIDTH, count);
}

/* Sets the threads of a grid, which has `counts` of groups or else of threads. */
static bool size_grid(struct shader_dispatch *dispatch, const size_t counts[3], bool counts_groups,
                      struct shader_error *error)
{
    for (size_t axis = 0; axis < 3; axis++) {
        const size_t threads =
            multiply_add(counts[axis], counts_groups ? dispatch->group[axis] : 1, 0);
        if (threads > UINT32_MAX)
            return set_error(error, SHADER_INVALID,
                             "a side of the grid has more threads than a uint can count");
        dispatch->threads[axis] = (uint32_t)threads;
    }
    return true;
}

static bool run_kernel(const struct work *work, struct shader_error *error)
{
    struct shader_dispatch dispatch = work->dispatch;
    if (work->indirect_arguments) {
        uint32_t groups[3];
        memcpy(groups, work->indirect_arguments, sizeof(groups));
        if (!size_grid(&dispatch, (size_t[]){groups[0], groups[1], groups[2]}, true, error))
            return false;
    }
    return loaded_engine()->dispatch(work->pipeline->compiled, &dispatch, error);
}

/* All but the size of the grid. NULL with a message. */
static struct work *begin_dispatch(struct call call, struct compute_encoder *encoder, MTLSize group)
{
    if (!require_open(call, &encoder->encoder) ||
        !REQUIRE(call, encoder->pipeline, "no pipeline state is set") ||
        !require_group(call, encoder->pipeline, group) ||
        !require_threadgroup_memory(call, encoder))
        return NULL;
    struct work *work = work_new(call, &encoder->encoder, encoder->pipeline);
    const struct hm_resource *resources =
        work ? work_bind(call, work, 0, &encoder->bindings) : NULL;
    if (!resources) {
        object_release(work);
        return NULL;
    }
    work->run = run_kernel;
    work->name = "a dispatch";
    work->dispatch = (struct shader_dispatch){
        resources, .group = {(uint32_t)group.width, (uint32_t)group.height, (uint32_t)group.depth}};
    memcpy(work->dispatch.threadgroup_lengths, encoder->threadgroup_lengths,
           sizeof(encoder->threadgroup_lengths));
    return work;
}

static void dispatch_grid(struct call call, struct compute_encoder *encoder, MTLSize grid,
                          MTLSize group, bool counts_groups)
{
    struct work *work = begin_dispatch(call, encoder, group);
    struct shader_error error;
    work_finish(
        call, work,
        work && REQUIRE(call,
                        size_grid(&work->dispatch, (size_t[]){grid.width, grid.height, grid.depth},
                                  counts_groups, &error),
                        "%s", error.text));
}

static void dispatch_threads(struct compute_encoder *self, SELECTOR, MTLSize threads, MTLSize group)
{
    dispatch_grid(THIS_METHOD, self, threads, group, false);
}

static void dispatch_groups(struct compute_encoder *self, SELECTOR, MTLSize groups, MTLSize group)
{
    dispatch_grid(THIS_METHOD, self, groups, group, true);
}

static void dispatch_indirect(struct compute_encoder *self, SELECTOR, struct buffer *buffer,
                              NSUInteger offset, MTLSize group)
{
    struct work *work = begin_dispatch(THIS_METHOD, self, group);
    work_finish(THIS_METHOD, work,
                work && work_read_arguments(THIS_METHOD, work, buffer, offset,
                                            sizeof(MTLDispatchThreadgroupsIndirectArguments)));
}

/* Each dispatch ends before the next begins, so there is nothing more to order. */
static void memory_barrier(struct compute_encoder *self, SELECTOR, MTLBarrierScope scope UNUSED)
{
    require_open(THIS_METHOD, &self->encoder);
}

GETTER(get_type, compute_encoder, MTLDispatchType, self->type)

struct class_spec compute_encoder_class = {
    .name = "HostMTLComputeCommandEncoder",
    .parent = &encoder_class,
    .size = sizeof(struct compute_encoder),
    .protocols = {"MTLComputeCommandEncoder"},
    METHODS(
        METHOD("dispatchType", get_type), METHOD("setComputePipelineState:", set_pipeline),
        BINDING_ROWS(kernel, ""),
        METHOD("setThreadgroupMemoryLength:atIndex:", set_threadgroup_length),
        METHOD("dispatchThreads:threadsPerThreadgroup:", dispatch_threads),
        METHOD("dispatchThreadgroups:threadsPerThreadgroup:", dispatch_groups),
        METHOD("dispatchThreadgroupsWithIndirectBuffer:indirectBufferOffset:threadsPerThreadgroup:",
               dispatch_indirect),
        METHOD("memoryBarrierWithScope:", memory_barrier),
        METHOD("updateFence:", encoder_update_fence),
        METHOD("waitForFence:", encoder_wait_for_fence)),
};

const struct category command_buffer_compute_methods = {
    .target = &command_buffer_class,
    METHODS(METHOD("computeCommandEncoder", begin),
            METHOD("computeCommandEncoderWithDispatchType:", begin_with_type)),
};
