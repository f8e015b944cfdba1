/* MTLDepthStencilDescriptor and MTLDepthStencilState. */
#ifndef HOSTMETAL_SHADING_DEPTH_STENCIL_H
#define HOSTMETAL_SHADING_DEPTH_STENCIL_H

#include "shading/engine_link.h"
#include "shading/state.h"

struct depth_stencil {
    struct state state;
    struct shader_tests tests;
};

extern struct record_class stencil_test_class, depth_stencil_descriptor_class;
extern struct class_spec depth_stencil_class;
extern const struct category device_depth_stencil_methods;

#endif
