#include "shading/state.h"

void *state_new(struct call call, const struct class_spec *spec, struct device *device,
                struct string *label)
{
    struct state *state = tracked_new(call, spec);
    if (state) {
        state->device = device;
        state->tracked.label = object_retain(label);
    }
    return state;
}

bool require_state(struct call call, const struct device *device, const struct state *state,
                   const struct class_spec *spec, const char *name)
{
    return require_class(call, state, spec, name) &&
           require_same_device(call, device, state->device, name);
}

bool require_enumerated(struct call call, const char *name, NSUInteger value, NSUInteger last)
{
    return REQUIRE(call, value <= last, "%lu is not a value of %s", value, name);
}

static void dealloc(struct state *self, SELECTOR)
{
    tracked_free(&self->tracked);
}

GETTER(get_device, state, struct device *, self->device)

struct class_spec state_class = {
    .name = "HostMTLState",
    .parent = &tracked_class,
    .size = sizeof(struct state),
    METHODS(METHOD("device", get_device), METHOD("dealloc", dealloc)),
};
