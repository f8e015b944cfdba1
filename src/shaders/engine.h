/* The shader engine, as hostmetal and the command see it. It knows no Objective-C: it is given
 * source text, plain descriptions and bytes. Any thread may call it, with any object. */
#ifndef SHADERS_ENGINE_H
#define SHADERS_ENGINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "msl/abi.h"

enum {
    SHADER_BUFFERS = 31,
    SHADER_TEXTURES = 128,
    SHADER_SAMPLERS = 16,
    SHADER_ATTRIBUTES = 31,
    SHADER_COLORS = 8,
    SHADER_MAX_RESOURCES = 2 * SHADER_BUFFERS + SHADER_TEXTURES + SHADER_SAMPLERS,
    SHADER_MAX_VALUES = 64, /* Inputs, or outputs. */
    SHADER_MAX_THREADS = 1024,
    SHADER_THREADGROUP_BYTES = 32 << 10,
    SHADER_MAX_SOURCE_BYTES = 4 << 20,
    SHADER_MAX_FILE_BYTES = 256 << 20,
};

/* A function that fails fills one in. */
struct shader_error {
    enum shader_fault {
        SHADER_INVALID,
        SHADER_UNSUPPORTED,
        SHADER_NO_FILE,
        SHADER_SYSTEM /* Memory or the like ran out. */
    } fault;
    char text[4096];
};

/* The values of MTLFunctionType. */
enum shader_stage {
    SHADER_VERTEX = 1,
    SHADER_FRAGMENT,
    SHADER_KERNEL
};

struct shader_source {
    const char *path; /* Or NULL, and then: */
    const char *text;
    const char *const *flags; /* For the preprocessor. */
    size_t flag_count;
    unsigned version; /* As __METAL_VERSION__; 0 for the newest. */
    bool is_precise;
};

struct shader_function {
    char *name;
    enum shader_stage stage;
    bool tests_early, allows_null_textures;
    const struct shader_library *library;
    const struct shader_unit *unit;
    size_t ordinal; /* Among those of its unit. */
};

struct shader_library {
    struct shader_unit *first_unit;
    struct shader_function *functions;
    size_t function_count;
};

struct shader_constant {
    char *name; /* Or NULL, and then: */
    unsigned index;
    unsigned type; /* An MTLDataType. */
    uint64_t bits[4];
};

/* The library must outlive the pipelines that are made of it. */
struct shader_choice {
    const struct shader_function *function; /* NULL for no fragment function. */
    const struct shader_constant *constants;
    size_t constant_count;
};

struct shader_variables {
    const struct hm_variable *at;
    size_t count;
};

/* A compiled function. Every resource has an index. */
struct shader_interface {
    const struct shader_function *function;
    struct shader_variables resources, inputs, outputs;
    size_t threadgroup_bytes; /* Of its own variables. */
};

/* Enumerations below have Metal's values. */
struct shader_attribute {
    size_t format, offset, buffer;
};

struct shader_layout {
    size_t stride, step_function, step_rate;
};

struct shader_color {
    bool exists;
    enum hm_scalar scalar;
    struct hm_blend blend;
};

struct shader_render_state {
    struct shader_attribute attributes[SHADER_ATTRIBUTES];
    struct shader_layout layouts[SHADER_BUFFERS];
    struct shader_color colors[SHADER_COLORS];
    bool has_depth, rasterizes;
};

struct shader_pipeline {
    /* A kernel is the first. The second is NULL unless there is a fragment function. */
    const struct shader_interface *stages[2];
    uint32_t vertex_buffers; /* A bit for each that an attribute reads. */
};

struct shader_dispatch {
    /* In the order of the interface's. Threadgroup memory has no bytes yet. */
    const struct hm_resource *resources;
    uint32_t threadgroup_lengths[SHADER_BUFFERS];
    uint32_t threads[3], group[3];
};

struct shader_bytes {
    const uint8_t *at;
    size_t size;
};

/* The depth or the stencil of an attachment. */
struct shader_aspect {
    uint8_t *bytes; /* NULL for none. */
    size_t row_pitch, stride;
    size_t size; /* Depth is a float in 4 bytes, and normalized in 2 or 3. */
};

struct shader_stencil {
    uint8_t compare, on_stencil_failure, on_depth_failure, on_pass, read_mask, write_mask;
};

struct shader_tests {
    uint8_t depth_compare;
    bool writes_depth;
    struct shader_stencil stencil[2]; /* Back, then front. */
};

struct shader_rectangle {
    int32_t left, top, right, bottom;
};

struct shader_raster_state {
    struct shader_viewport {
        double x, y, width, height, near, far;
    } viewport;
    struct shader_rectangle scissor; /* Inside the attachments. */
    struct shader_tests tests;
    uint8_t stencil_references[2];
    uint8_t cull_mode;
    bool front_is_counterclockwise, draws_edges, clamps_depth;
    float depth_bias, depth_slope, depth_bias_limit;
    float blend_color[4];
};

struct shader_draw {
    const struct hm_resource *resources[2];
    struct shader_bytes vertex_buffers[SHADER_BUFFERS];
    const struct hm_texture *colors[SHADER_COLORS]; /* The first level and layer of each. */
    struct shader_aspect depth, stencil;
    struct shader_raster_state raster;
    unsigned primitive;
    const uint8_t *indices; /* NULL, or `count` of them. */
    size_t index_bytes;
    uint32_t count, instance_count, base_vertex, base_instance;
};

/* Functions that can fail give NULL or false. */
struct shader_engine {
    struct shader_library *(*compile)(const struct shader_source *source,
                                      struct shader_error *error);
    struct shader_library *(*open)(struct shader_bytes file, struct shader_error *error);
    struct shader_library *(*open_path)(const char *path, struct shader_error *error);
    /* Frees `from`, whatever happens. */
    bool (*merge)(struct shader_library *to, struct shader_library *from,
                  struct shader_error *error);
    bool (*save)(const struct shader_library *library, const char *path,
                 struct shader_error *error);
    void (*free_library)(struct shader_library *library);

    struct shader_pipeline *(*new_compute_pipeline)(struct shader_choice kernel,
                                                    struct shader_error *error);
    struct shader_pipeline *(*new_render_pipeline)(struct shader_choice vertex,
                                                   struct shader_choice fragment,
                                                   const struct shader_render_state *state,
                                                   struct shader_error *error);
    void (*free_pipeline)(struct shader_pipeline *pipeline);

    /* These return when the work is done. */
    bool (*dispatch)(struct shader_pipeline *pipeline, const struct shader_dispatch *dispatch,
                     struct shader_error *error);
    bool (*draw)(struct shader_pipeline *pipeline, const struct shader_draw *draw,
                 struct shader_error *error);
};

/* The library's one symbol. */
extern __attribute__((visibility("default"))) const struct shader_engine hostmetal_shader_engine;

/* Whether a thread can reach it. */
static inline bool shader_uses(const struct hm_variable *variable)
{
    return !variable->is_absent && !variable->is_unused;
}

#endif
