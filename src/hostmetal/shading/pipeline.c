#include "shading/pipeline.h"

bool check_function(const struct device *device, const struct function *function, const char *name,
                    struct shader_error *cause)
{
    if (!object_is(function, &function_class))
        return set_error(cause, SHADER_INVALID, "%s is %s, not a MTLFunction", name,
                         public_class_name(function));
    return function->state.device == device ||
           set_error(cause, SHADER_INVALID, "%s belongs to another device", name);
}

struct pipeline_state *pipeline_state_new(struct call call, const struct class_spec *spec,
                                          struct shader_pipeline *compiled,
                                          struct function *const functions[2], struct string *label,
                                          const struct shader_error *cause, struct error **error)
{
    if (!compiled) {
        report_error(call, cause);
        return_error(call, cause, error);
        return NULL;
    }
    struct pipeline_state *state = state_new(call, spec, functions[0]->state.device, label);
    if (!state) {
        loaded_engine()->free_pipeline(compiled);
        return NULL;
    }
    state->compiled = compiled;
    for (size_t i = 0; i < 2; i++)
        state->functions[i] = object_retain(functions[i]);
    return state;
}

static void dealloc(struct pipeline_state *self, SELECTOR)
{
    loaded_engine()->free_pipeline(self->compiled);
    for (size_t i = 0; i < 2; i++)
        object_release(self->functions[i]);
    tracked_free(&self->state.tracked);
}

struct class_spec pipeline_state_class = {
    .name = "HostMTLPipelineState",
    .parent = &state_class,
    .size = sizeof(struct pipeline_state),
    METHODS(METHOD("dealloc", dealloc)),
};
