/* What the objects that a device makes for shaders have in common. */
#ifndef HOSTMETAL_SHADING_STATE_H
#define HOSTMETAL_SHADING_STATE_H

#include "foundation/tracked.h"
#include "metal/device.h"
#include "shading/records.h"

struct state {
    struct tracked tracked;
    struct device *device;
};

extern struct class_spec state_class;

/* As tracked_new(), for a child of state_class. The label may be NULL. */
void *state_new(struct call call, const struct class_spec *spec, struct device *device,
                struct string *label);
/* Of the class, and from the device. */
bool require_state(struct call call, const struct device *device, const struct state *state,
                   const struct class_spec *spec, const char *name);
/* For the value of an enumeration that starts at 0. */
bool require_enumerated(struct call call, const char *name, NSUInteger value, NSUInteger last);

#endif
