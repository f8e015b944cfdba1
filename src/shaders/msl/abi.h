/* What the engine, in C, and a compiled shader, in C++, agree on. It includes nothing, since
 * shaders are compiled without the system's headers. */
#ifndef SHADERS_MSL_ABI_H
#define SHADERS_MSL_ABI_H

enum {
    HM_MAX_LEVELS = 15,
    HM_SIMD_WIDTH = 32,
    HM_QUAD_WIDTH = 4,
    HM_EXCHANGE_BYTES = 64,
    HM_SPAN = 64 /* The most threads that a variant runs in one call. */
};

/* Any scalar or vector. Halves travel as floats, and short integers as 32 bits. */
union hm_value {
    unsigned bits[4];
    float real[4];
};

enum hm_scalar {
    HM_REAL,
    HM_SIGNED,
    HM_UNSIGNED
};

/* The attributes that say what a variable is. */
#define HM_ROLES(X)                                                                                \
    X(buffer)                                                                                      \
    X(texture)                                                                                     \
    X(sampler)                                                                                     \
    X(threadgroup)                                                                                 \
    X(stage_in)                                                                                    \
    X(attribute)                                                                                   \
    X(vertex_id)                                                                                   \
    X(instance_id)                                                                                 \
    X(base_vertex)                                                                                 \
    X(base_instance)                                                                               \
    X(position)                                                                                    \
    X(point_size)                                                                                  \
    X(point_coord)                                                                                 \
    X(front_facing)                                                                                \
    X(primitive_id)                                                                                \
    X(sample_id)                                                                                   \
    X(color)                                                                                       \
    X(depth)                                                                                       \
    X(stencil)                                                                                     \
    X(thread_position_in_grid)                                                                     \
    X(thread_position_in_threadgroup)                                                              \
    X(thread_index_in_threadgroup)                                                                 \
    X(threadgroup_position_in_grid)                                                                \
    X(threads_per_grid)                                                                            \
    X(threads_per_threadgroup)                                                                     \
    X(dispatch_threads_per_threadgroup)                                                            \
    X(threadgroups_per_grid)                                                                       \
    X(thread_index_in_simdgroup)                                                                   \
    X(thread_index_in_quadgroup)                                                                   \
    X(simdgroup_index_in_threadgroup)                                                              \
    X(quadgroup_index_in_threadgroup)                                                              \
    X(simdgroups_per_threadgroup)                                                                  \
    X(dispatch_simdgroups_per_threadgroup)                                                         \
    X(threads_per_simdgroup)                                                                       \
    X(thread_execution_width)

#define HM_ROLE_CONSTANT(name) HM_##name,
enum hm_role {
    HM_NO_ROLE,
    HM_ROLES(HM_ROLE_CONSTANT) HM_ROLE_COUNT
};

enum hm_interpolation {
    HM_PERSPECTIVE,
    HM_LINEAR,
    HM_FLAT
};

enum hm_direction {
    HM_RESOURCE,
    HM_INPUT,
    HM_OUTPUT,
    HM_DIRECTION_COUNT
};

/* A parameter or result of a function, or one member of it. A function takes its resources and
 * inputs, and gives its outputs, in arrays that have the order of these. */
struct hm_variable {
    const char *name;
    const char *user_name;   /* Of [[user()]], or NULL. */
    const char *unsupported; /* What it needs that is not built, or NULL. */
    enum hm_direction direction;
    enum hm_role role;
    int index;        /* -1 if the source gives none. */
    unsigned element; /* In an array of textures or samplers. */
    enum hm_scalar scalar;
    unsigned components;
    enum hm_interpolation interpolation;
    unsigned size, alignment; /* Of what a buffer points at. */
    unsigned texture_type;    /* An MTLTextureType. */
    unsigned char is_absent;  /* A function constant has turned it off. */
    unsigned char is_unused, is_read, is_written, is_sampled, is_depth;
};

/* These two have the values of Metal's enumerations. */
enum hm_address {
    HM_CLAMP_TO_EDGE,
    HM_MIRROR_CLAMP_TO_EDGE,
    HM_REPEAT,
    HM_MIRROR_REPEAT,
    HM_CLAMP_TO_ZERO,
    HM_CLAMP_TO_BORDER
};

enum hm_mip_filter {
    HM_MIP_NONE,
    HM_MIP_NEAREST,
    HM_MIP_LINEAR
};

struct hm_sampler {
    unsigned char address[3];
    unsigned char magnifies_linearly, minifies_linearly, mip_filter;
    unsigned char compare; /* An MTLCompareFunction. */
    unsigned char border;  /* An MTLSamplerBorderColor. */
    unsigned char counts_pixels;
    float least_level, most_level;
};

/* The formats that are read and written without a call. */
enum hm_layout {
    HM_OTHER_LAYOUT,
    HM_R8,
    HM_RG8,
    HM_RGBA8,
    HM_BGRA8
};

struct hm_level {
    unsigned char *bytes;
    unsigned long row_pitch, layer_pitch;
    unsigned long image_pitch; /* From one depth plane, or one sample, to the next. */
    unsigned width, height, depth;
};

struct hm_format;

struct hm_texture {
    const struct hm_format *format;
    void (*decode)(const struct hm_format *format, const unsigned char *row, unsigned x,
                   union hm_value *value);
    void (*encode)(const struct hm_format *format, unsigned char *row, unsigned x,
                   const union hm_value *value);
    enum hm_layout layout;
    enum hm_scalar scalar;
    float least, most; /* What the format can hold. */
    unsigned char has_alpha, is_swizzled;
    unsigned char swizzle[4]; /* Each an MTLTextureSwizzle. */
    unsigned dimensions;
    unsigned char is_cube;
    unsigned level_count, layer_count, sample_count; /* A cube has six layers. */
    struct hm_level levels[HM_MAX_LEVELS];
};

struct hm_resource {
    unsigned char *bytes;
    const struct hm_texture *texture;
    struct hm_sampler sampler;
};

struct hm_texel_address {
    unsigned x, y, image, layer, level;
};

enum hm_level_choice {
    HM_LEVEL_FROM_QUAD,
    HM_LEVEL_GIVEN,
    HM_LEVEL_FROM_GRADIENTS
};

struct hm_lookup {
    float coordinates[3];
    unsigned layer;
    int offset[3];
    enum hm_level_choice choice;
    float level; /* Or the bias. */
    float least_level;
    float gradients[2][3];
    float reference;
    unsigned char compares, gathers, component;
    unsigned site;
};

/* What the threads of a SIMD-group or quad that reached one call together gave to it. */
struct hm_peers {
    const unsigned char (*values)[HM_EXCHANGE_BYTES];
    unsigned mask, lane;
};

/* The steps that enter() takes. Any larger one is the position of a statement. */
enum {
    HM_STEP_CALL,
    HM_STEP_ITERATION
};

/* What a shader calls. */
struct hm_host_calls {
    void (*read)(const struct hm_texture *texture, const struct hm_texel_address *address,
                 union hm_value *value);
    void (*write)(const struct hm_texture *texture, const struct hm_texel_address *address,
                  const union hm_value *value);
    void (*sample)(const struct hm_texture *texture, const struct hm_sampler *sampler,
                   const struct hm_lookup *lookup, union hm_value *value);
    /* Around each branch, loop and function: they tell which threads are at the same place. */
    void (*enter)(unsigned step);
    void (*leave)(void);
};

/* The calls that need a thread to be run by itself, not in a variant's loop. */
struct hm_lane_calls {
    void (*barrier)(void);
    struct hm_peers (*exchange)(const unsigned char *value, unsigned size, unsigned width,
                                unsigned site);
    void (*discard)(void);
    int (*is_helper)(void);
};

/* A number that varies over a triangle. The origin is a pixel of the triangle's. */
struct hm_plane {
    union {
        float start;
        unsigned bits; /* Of one that is flat. */
    };
    float per_x, per_y;
};

/* Factors and operations have the values of Metal's enumerations. */
struct hm_equation {
    unsigned char operation, source, destination;
};

struct hm_blend {
    unsigned char is_enabled;
    unsigned char write_mask; /* An MTLColorWriteMask. */
    struct hm_equation color, alpha;
};

/* Neighbouring threads of one row, for a variant. */
struct hm_span {
    unsigned x, y, z, count;
    /* The rest is for fragments. */
    int origin_x, origin_y;
    const struct hm_plane *planes; /* Depth, 1/w, and then four for each input. */
    unsigned char *row;            /* Of the attachment. */
    unsigned long mask;
    float blend_color[4];
};

enum {
    HM_DEPTH_PLANE,
    HM_WEIGHT_PLANE,
    HM_INPUT_PLANES
};

/* What a compiled shader exports. The first gives the count, even if that is past the capacity. */
typedef unsigned hm_describe_function(struct hm_variable *variables, unsigned capacity);
typedef void hm_run_function(const struct hm_resource *resources, const union hm_value *inputs,
                             union hm_value *outputs);
typedef void hm_span_function(const struct hm_resource *resources, const struct hm_span *span);

#endif
