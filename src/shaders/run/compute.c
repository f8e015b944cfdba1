#include "run/compute.h"

#include <stdlib.h>
#include <string.h>

#include "run/crew.h"
#include "run/lanes.h"
#include "run/variant.h"

enum {
    THREADS_PER_WORKER = 1024,
    SPAN_THREADS_PER_WORKER = 64 << 10,
    ROW_PIECE = 4096,
    /* Bounds the memory of the stacks, when every lane of a group waits at once. */
    MAX_WAITING_LANES = 4096,
};

struct grid {
    struct job job;
    const struct program *program;
    const struct shader_dispatch *dispatch;
    uint32_t groups[3];
    hm_span_function *run_span;
    atomic_bool lacks_memory;
};

struct group {
    struct lane_work work;
    const struct grid *grid;
    struct hm_resource resources[SHADER_MAX_RESOURCES];
    uint8_t *blocks[SHADER_BUFFERS]; /* Of threadgroup memory. */
    uint32_t position[3], size[3];
};

static uint32_t divide_up(uint32_t value, uint32_t divisor)
{
    return value / divisor + (value % divisor != 0);
}

static uint32_t least_of(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static uint32_t volume(const uint32_t size[3])
{
    return size[0] * size[1] * size[2];
}

static uint32_t built_in(const struct group *group, enum hm_role role, unsigned lane, size_t axis)
{
    const struct shader_dispatch *dispatch = group->grid->dispatch;
    const uint32_t *size = group->size;
    switch (role) {
    case HM_thread_position_in_grid:
        return group->position[axis] * dispatch->group[axis] +
               built_in(group, HM_thread_position_in_threadgroup, lane, axis);
    case HM_thread_position_in_threadgroup:
        return lane / (axis == 0 ? 1 : axis == 1 ? size[0] : size[0] * size[1]) % size[axis];
    case HM_thread_index_in_threadgroup:
        return lane;
    case HM_threadgroup_position_in_grid:
        return group->position[axis];
    case HM_threads_per_grid:
        return dispatch->threads[axis];
    case HM_threads_per_threadgroup:
        return size[axis];
    case HM_dispatch_threads_per_threadgroup:
        return dispatch->group[axis];
    case HM_threadgroups_per_grid:
        return group->grid->groups[axis];
    case HM_thread_index_in_simdgroup:
        return lane % HM_SIMD_WIDTH;
    case HM_thread_index_in_quadgroup:
        return lane % HM_QUAD_WIDTH;
    case HM_simdgroup_index_in_threadgroup:
        return lane / HM_SIMD_WIDTH;
    case HM_quadgroup_index_in_threadgroup:
        return lane / HM_QUAD_WIDTH;
    case HM_simdgroups_per_threadgroup:
        return divide_up(volume(size), HM_SIMD_WIDTH);
    case HM_dispatch_simdgroups_per_threadgroup:
        return divide_up(volume(dispatch->group), HM_SIMD_WIDTH);
    default:
        return HM_SIMD_WIDTH;
    }
}

static void run_thread(struct lane_work *work, unsigned lane)
{
    const struct group *group = (const struct group *)work;
    const struct program *program = group->grid->program;
    union hm_value inputs[SHADER_MAX_VALUES];
    for (size_t i = 0; i < program->interface.inputs.count; i++) {
        const struct hm_variable *input = &program->interface.inputs.at[i];
        inputs[i] = (union hm_value){0};
        for (size_t axis = 0; axis < input->components && axis < 3; axis++)
            inputs[i].bits[axis] = built_in(group, input->role, lane, axis);
    }
    program->module.run(group->resources, inputs, NULL);
}

/* Each block is an allocation of its own, so that a sanitizer knows where it ends. */
static bool allocate_threadgroup_memory(struct group *group)
{
    const struct shader_variables variables = group->grid->program->interface.resources;
    const struct shader_dispatch *dispatch = group->grid->dispatch;
    bool has_memory = true;
    for (size_t i = 0; i < SHADER_BUFFERS; i++) {
        if (dispatch->threadgroup_lengths[i] &&
            !(group->blocks[i] = calloc(1, dispatch->threadgroup_lengths[i])))
            has_memory = false;
    }
    for (size_t i = 0; i < variables.count; i++) {
        group->resources[i] = dispatch->resources[i];
        if (variables.at[i].role == HM_threadgroup && shader_uses(&variables.at[i]))
            group->resources[i].bytes = group->blocks[variables.at[i].index];
    }
    return has_memory;
}

static void run_groups(struct job *job)
{
    struct grid *grid = (struct grid *)job;
    const struct shader_dispatch *dispatch = grid->dispatch;
    struct group group = {.work = {run_thread}, .grid = grid};
    struct lanes *lanes = lanes_take();
    bool has_memory = allocate_threadgroup_memory(&group) && lanes;
    for (uint64_t item; has_memory && job_take(job, &item);) {
        for (size_t axis = 0; axis < 3; axis++) {
            group.position[axis] = (uint32_t)(item % grid->groups[axis]);
            item /= grid->groups[axis];
            group.size[axis] =
                least_of(dispatch->group[axis],
                         dispatch->threads[axis] - group.position[axis] * dispatch->group[axis]);
        }
        has_memory = lanes_run_group(lanes, &group.work, volume(group.size));
    }
    if (!has_memory)
        grid->lacks_memory = true;
    lanes_give_back(lanes);
    for (size_t i = 0; i < SHADER_BUFFERS; i++)
        free(group.blocks[i]);
}

/* A kernel that knows only its place in the grid can ignore the groups. */
static void run_rows(struct job *job)
{
    const struct grid *grid = (const struct grid *)job;
    const uint32_t *threads = grid->dispatch->threads, pieces = divide_up(threads[0], ROW_PIECE);
    for (uint64_t item; job_take(job, &item);) {
        struct hm_span span = {.x = (uint32_t)(item % pieces) * ROW_PIECE,
                               .y = (uint32_t)(item / pieces % threads[1]),
                               .z = (uint32_t)(item / pieces / threads[1])};
        for (const uint32_t end = span.x + least_of(ROW_PIECE, threads[0] - span.x); span.x < end;
             span.x += span.count) {
            span.count = least_of(HM_SPAN, end - span.x);
            grid->run_span(grid->dispatch->resources, &span);
        }
    }
}

static bool ignores_groups(const struct program *program)
{
    for (size_t i = 0; i < program->interface.inputs.count; i++) {
        const struct hm_variable *input = &program->interface.inputs.at[i];
        if (shader_uses(input) && input->role != HM_thread_position_in_grid)
            return false;
    }
    return true;
}

bool run_dispatch(struct shader_pipeline *pipeline, const struct shader_dispatch *dispatch,
                  struct shader_error *error)
{
    struct program *program = ((struct pipeline *)pipeline)->programs;
    struct grid grid = {{.work = run_groups, .item_count = 1}, program, .dispatch = dispatch};
    uint64_t threads = 1;
    for (size_t axis = 0; axis < 3; axis++) {
        grid.groups[axis] = divide_up(dispatch->threads[axis], dispatch->group[axis]);
        grid.job.item_count *= grid.groups[axis];
        if (!CHECK(error, !__builtin_mul_overflow(threads, dispatch->threads[axis], &threads),
                   "the grid has more threads than can be counted"))
            return false;
    }
    uint64_t workers = threads / THREADS_PER_WORKER;
    if (program->module.uses_lanes && workers > MAX_WAITING_LANES / volume(dispatch->group))
        workers = MAX_WAITING_LANES / volume(dispatch->group);
    if (ignores_groups(program) &&
        (grid.run_span =
             find_variant(program, dispatch->resources, (struct variant_target){0}, threads))) {
        grid.job.work = run_rows;
        grid.job.item_count = (uint64_t)divide_up(dispatch->threads[0], ROW_PIECE) *
                              dispatch->threads[1] * dispatch->threads[2];
        workers = threads / SPAN_THREADS_PER_WORKER;
    }
    job_run(&grid.job, workers);
    return ALLOCATED(error, !grid.lacks_memory);
}
