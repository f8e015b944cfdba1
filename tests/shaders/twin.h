/* Runs one scene on Vulkan, from GLSL, and on Metal, from spirv-cross's translation of it. Any
 * failure ends the process. */
#ifndef TESTS_SHADERS_TWIN_H
#define TESTS_SHADERS_TWIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The shaders' bindings. Textures come first. */
enum {
    TWIN_TEXTURES = 2,
    TWIN_BUFFER = TWIN_TEXTURES,
    TWIN_OUTPUT,
    TWIN_GROUP_SIDE = 8
};

/* Enumerations have Vulkan's values. */
struct twin_texture {
    uint32_t width, height, channels, levels; /* Of 8-bit channels. A width of 0 is no texture. */
    const uint8_t *texels;                    /* Level after level, packed. */
    uint32_t filter, mip_filter, address;
};

struct twin_scene {
    const char *shader; /* A file in glsl/: a kernel, or what follows mesh.vert. */
    uint32_t width, height;
    struct twin_texture textures[TWIN_TEXTURES];
    const float *numbers; /* What the buffer starts with. */
    size_t number_count;
    /* For a draw. */
    uint32_t vertex_count;
    bool tests_depth, culls_back, blends;
    uint32_t source_factor, destination_factor, operation;
};

#define TWIN_BLEND_COLOR 0.2F, 0.4F, 0.6F, 0.8F

struct twin {
    /* Returns when the work is done. */
    void (*run)(struct twin *twin);
    /* Copies out the RGBA pixels and the buffer. */
    void (*read)(struct twin *twin, uint8_t *pixels, float *numbers);
    void (*destroy)(struct twin *twin);
    struct twin_scene scene;
};

struct twin *twin_on_vulkan(const struct twin_scene *scene);
struct twin *twin_on_metal(const struct twin_scene *scene);

/* A file that the build made of a shader, with a zero byte after it. The caller frees it. */
char *twin_read_shader(const char *name, const char *extension, size_t *size);
/* The same numbers from 0 to 1 in every run. */
float twin_random(void);
/* Triangles for mesh.vert, each within `reach` of its centre. With `depth`, w varies too. */
float *twin_random_triangles(uint32_t count, float reach, float depth);
size_t twin_level_bytes(const struct twin_texture *texture, uint32_t level);
_Noreturn void twin_fail(const char *what);
#define twin_require(holds, what) ((holds) ? (void)0 : twin_fail(what))

#endif
