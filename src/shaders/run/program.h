/* A function with its constants: compiled, described, and checked for its stage. */
#ifndef SHADERS_RUN_PROGRAM_H
#define SHADERS_RUN_PROGRAM_H

#include <pthread.h>
#include <stdatomic.h>

#include "compiler/module.h"

enum {
    MAX_VARIANTS = 8
};

struct program {
    struct shader_interface interface;
    struct shader_choice choice;
    struct module module;
    struct hm_variable *variables;
    bool writes_buffers, writes_textures;

    uint64_t variants_after;
    _Atomic uint64_t threads_run;
    pthread_mutex_t variant_lock;
    size_t variant_count;
    struct variant {
        struct text definition;
        struct module module; /* All zero if it could not be made. */
    } variants[MAX_VARIANTS];
};

extern const struct hm_host_calls host_calls;

/* The program starts as all zero, and is to be finished even after a failure. The choice's
 * constants must outlive it. */
bool program_init(struct program *program, struct shader_choice choice, enum shader_stage stage,
                  struct shader_error *error);
void program_finish(struct program *program);

const char *role_name(enum hm_role role);
/* The index of the first one that is present and has the role, or -1. */
int find_role(struct shader_variables variables, enum hm_role role);

#endif
