#include "run/program.h"

#include <stdlib.h>

#include "run/lanes.h"
#include "run/sampling.h"
#include "run/texels.h"

#define ROLE(name) (UINT64_C(1) << HM_##name)
#define ROLE_NAME(name) #name,

enum {
    /* About as many threads as run in the time that a variant takes to compile. */
    USUAL_VARIANTS_AFTER = 4000000
};

const struct hm_host_calls host_calls = {texture_read, texture_write, texture_sample, lane_enter,
                                         lane_leave};

#define BINDINGS (ROLE(buffer) | ROLE(texture) | ROLE(sampler))

static const struct {
    const char *name;
    uint64_t roles[HM_DIRECTION_COUNT];
} stages[] = {
    [SHADER_VERTEX] = {"vertex",
                       {BINDINGS,
                        ROLE(attribute) | ROLE(vertex_id) | ROLE(instance_id) | ROLE(base_vertex) |
                            ROLE(base_instance),
                        ROLE(NO_ROLE) | ROLE(position) | ROLE(point_size)}},
    [SHADER_FRAGMENT] = {"fragment",
                         {BINDINGS,
                          ROLE(NO_ROLE) | ROLE(position) | ROLE(point_size) | ROLE(point_coord) |
                              ROLE(front_facing) | ROLE(primitive_id) | ROLE(sample_id) |
                              ROLE(color),
                          ROLE(color) | ROLE(depth) | ROLE(stencil)}},
    [SHADER_KERNEL] = {"kernel",
                       {BINDINGS | ROLE(threadgroup), ~(ROLE(thread_position_in_grid) - 1)}},
};

const char *role_name(enum hm_role role)
{
    static const char *const names[] = {"none", HM_ROLES(ROLE_NAME)};
    return names[role];
}

int find_role(struct shader_variables variables, enum hm_role role)
{
    for (size_t i = 0; i < variables.count; i++) {
        if (variables.at[i].role == role && !variables.at[i].is_absent)
            return (int)i;
    }
    return -1;
}

static int index_limit(enum hm_role role)
{
    return role == HM_texture     ? SHADER_TEXTURES
           : role == HM_sampler   ? SHADER_SAMPLERS
           : role == HM_color     ? SHADER_COLORS
           : role == HM_attribute ? SHADER_ATTRIBUTES
                                  : SHADER_BUFFERS;
}

static bool is_taken(const struct hm_variable *variables, size_t count,
                     const struct hm_variable *asker, int index)
{
    for (const struct hm_variable *other = variables; other < variables + count; other++) {
        if (other != asker && !other->is_absent && other->role == asker->role &&
            other->direction == asker->direction && other->index == index)
            return true;
    }
    return false;
}

/* One that the source leaves unnumbered takes the first index that is free. */
static void number_variables(struct hm_variable *variables, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (variables[i].index >= 0 && variables[i].index < SHADER_MAX_RESOURCES)
            variables[i].index += (int)variables[i].element;
    }
    for (struct hm_variable *variable = variables; variable < variables + count; variable++) {
        if (variable->index != -1 ||
            (variable->direction != HM_RESOURCE && variable->role != HM_color))
            continue;
        int index = 0;
        while (is_taken(variables, count, variable, index))
            index++;
        variable->index = index;
    }
}

static bool check_variable(const struct program *program, size_t count,
                           const struct hm_variable *variable, struct shader_error *error)
{
    const struct shader_function *function = program->choice.function;
    const enum hm_role role = variable->role;
    if (!SUPPORTED(error, !variable->unsupported,
                   "%s of %s needs %s, which hostmetal does not support", variable->name,
                   function->name, variable->unsupported) ||
        !SUPPORTED(error, function->stage != SHADER_KERNEL || role != HM_attribute,
                   "%s is a kernel with [[stage_in]], which hostmetal does not support",
                   function->name) ||
        !CHECK(error, stages[function->stage].roles[variable->direction] >> role & 1,
               "%s of the %s function %s cannot have the attribute: %s", variable->name,
               stages[function->stage].name, function->name, role_name(role)))
        return false;
    if (variable->direction != HM_RESOURCE && role != HM_color && role != HM_attribute)
        return true;
    return CHECK(error, variable->index >= 0 && variable->index < index_limit(role),
                 "%s of %s has %s index %d, and the last is %d", variable->name, function->name,
                 role_name(role), variable->index, index_limit(role) - 1) &&
           CHECK(error, !is_taken(program->variables, count, variable, variable->index),
                 "%s of %s shares %s index %d with another", variable->name, function->name,
                 role_name(role), variable->index);
}

/* What a function gives with no attribute is its position, or its colour. */
static void settle_roles(struct hm_variable *variables, size_t count, enum shader_stage stage)
{
    size_t outputs = 0;
    for (size_t i = 0; i < count; i++)
        outputs += variables[i].direction == HM_OUTPUT;
    for (struct hm_variable *variable = variables; variable < variables + count; variable++) {
        if (variable->direction == HM_OUTPUT && !variable->role &&
            (stage == SHADER_FRAGMENT || outputs == 1))
            variable->role = stage == SHADER_FRAGMENT ? HM_color : HM_position;
        /* One structure may serve as the input of a vertex function and as its output. */
        if (variable->role == HM_attribute &&
            (stage == SHADER_FRAGMENT || variable->direction == HM_OUTPUT))
            variable->role = HM_NO_ROLE;
        /* A lone scalar or vector is linked by its name, as a member is. */
        if (variable->role == HM_stage_in && stage == SHADER_FRAGMENT)
            variable->role = HM_NO_ROLE;
    }
}

static bool describe(struct program *program, struct shader_error *error)
{
    const char *name = program->choice.function->name;
    const size_t count = program->module.describe(NULL, 0);
    if (!CHECK(error, count <= SHADER_MAX_RESOURCES + 2 * SHADER_MAX_VALUES,
               "%s has too many arguments", name))
        return false;
    /* The second half has them as the function lists them, and the first by direction. */
    struct hm_variable *sorted = program->variables = calloc(2 * count + 1, sizeof(*sorted));
    if (!ALLOCATED(error, sorted))
        return false;
    program->module.describe(sorted + count, (unsigned)count);
    struct shader_interface *interface = &program->interface;
    struct shader_variables *lists[] = {&interface->resources, &interface->inputs,
                                        &interface->outputs};
    for (size_t direction = 0, used = 0; direction < HM_DIRECTION_COUNT; direction++) {
        lists[direction]->at = sorted + used;
        for (size_t i = count; i < 2 * count; i++) {
            if (sorted[i].direction == direction) {
                sorted[used++] = sorted[i];
                lists[direction]->count++;
            }
        }
        if (!CHECK(error,
                   lists[direction]->count <=
                       (direction ? SHADER_MAX_VALUES : SHADER_MAX_RESOURCES),
                   "%s has too many resources, inputs or outputs", name))
            return false;
    }
    settle_roles(sorted, count, program->choice.function->stage);
    number_variables(sorted, count);
    for (size_t i = 0; i < count; i++) {
        if (!sorted[i].is_absent && !check_variable(program, count, &sorted[i], error))
            return false;
        if (sorted[i].is_written && shader_uses(&sorted[i]))
            *(sorted[i].role == HM_texture ? &program->writes_textures : &program->writes_buffers) =
                true;
    }
    return true;
}

bool program_init(struct program *program, struct shader_choice choice, enum shader_stage stage,
                  struct shader_error *error)
{
    const struct shader_function *function = choice.function;
    pthread_mutex_init(&program->variant_lock, NULL);
    program->choice = choice;
    if (!CHECK(error, function->stage == stage, "%s is a %s function, not a %s function",
               function->name, stages[function->stage].name, stages[stage].name) ||
        !read_setting("HOSTMETAL_VARIANTS_AFTER", USUAL_VARIANTS_AFTER, &program->variants_after,
                      error) ||
        !module_load(&program->module, &(struct purpose){.choice = choice}, &host_calls,
                     &lane_calls, error))
        return false;
    program->interface.function = function;
    program->interface.threadgroup_bytes = program->module.threadgroup_bytes;
    return CHECK(error, program->module.threadgroup_bytes <= SHADER_THREADGROUP_BYTES,
                 "%s has %zu bytes of threadgroup memory, and the limit is %d", function->name,
                 program->module.threadgroup_bytes, SHADER_THREADGROUP_BYTES) &&
           describe(program, error);
}

void program_finish(struct program *program)
{
    for (size_t i = 0; i < program->variant_count; i++) {
        text_free(&program->variants[i].definition);
        module_unload(&program->variants[i].module);
    }
    if (program->choice.function)
        pthread_mutex_destroy(&program->variant_lock);
    module_unload(&program->module);
    free(program->variables);
}
