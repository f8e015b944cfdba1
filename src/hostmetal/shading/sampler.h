/* MTLSamplerDescriptor and MTLSamplerState. */
#ifndef HOSTMETAL_SHADING_SAMPLER_H
#define HOSTMETAL_SHADING_SAMPLER_H

#include "shading/engine_link.h"
#include "shading/state.h"

struct sampler {
    struct state state;
    struct hm_sampler values;
};

extern struct record_class sampler_descriptor_class;
extern struct class_spec sampler_class;
extern const struct category device_sampler_methods;

#endif
