/* A function that has been compiled, or found in the cache, and loaded. */
#ifndef SHADERS_COMPILER_MODULE_H
#define SHADERS_COMPILER_MODULE_H

#include "compiler/rewrite.h"

struct module {
    void *handle;
    int descriptor; /* Kept only for a sanitizer, which reads the file to name a line; or -1. */
    /* A variant has the last, and any other module the first two. */
    hm_describe_function *describe;
    hm_run_function *run;
    hm_span_function *run_span;
    bool uses_lanes;
    size_t threadgroup_bytes;
};

/* After a failure the module is all zero. */
bool module_load(struct module *module, const struct purpose *purpose,
                 const struct hm_host_calls *host, const struct hm_lane_calls *lanes,
                 struct shader_error *error);
/* Accepts one that is all zero. */
void module_unload(struct module *module);

#endif
