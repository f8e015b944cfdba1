/* Metal shaders on hostmetal, against the GLSL that they were translated from on the driver. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "probes/process.h"
#include "shaders/twin.h"
#include "work/work.h"

#if HAS_TWINS
enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    BYTES = 4 * WIDTH * HEIGHT,
    TRIANGLES = 1000,
    WARM_RUNS = 4 /* Enough for the engine to compile its variant. */
};

static char cache[] = "/tmp/vkmetal-bench-XXXXXX";
static const float quad[] = {-1, -1, 0, 1, 0, 0, 0, 0, 1, -1, 0, 1, 1, 0, 0, 0,
                             -1, 1,  0, 1, 0, 1, 0, 0, 1, 1,  0, 1, 1, 1, 0, 0,
                             -1, 1,  0, 1, 0, 1, 0, 0, 1, -1, 0, 1, 1, 0, 0, 0};

static void use_empty_cache(void)
{
    CHECK(mkdtemp(cache));
    setenv("HOSTMETAL_SHADER_CACHE", cache, 1);
    /* A quick run compiles no variants. */
    if (effort.divisor > 1)
        setenv("HOSTMETAL_VARIANTS_AFTER", "1000000000000", 1);
}

static struct figure remove_cache(struct figure figure)
{
    glob_t entries = {0};
    if (chdir(cache) == 0 && glob("*", 0, NULL, &entries) == 0) {
        for (size_t i = 0; i < entries.gl_pathc; i++)
            unlink(entries.gl_pathv[i]);
    }
    globfree(&entries);
    rmdir(cache);
    return figure;
}

static struct twin_texture noise(uint32_t divisor, uint32_t channels)
{
    static uint8_t texels[BYTES];
    for (size_t i = 0; i < BYTES; i++)
        texels[i] = (uint8_t)(i * 2654435761U >> 13);
    return (struct twin_texture){WIDTH / divisor,
                                 HEIGHT / divisor,
                                 channels,
                                 1,
                                 texels,
                                 VK_FILTER_LINEAR,
                                 .address = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE};
}

static struct twin_scene frame_of(const char *shader, uint32_t vertex_count)
{
    const bool is_quick = effort.divisor > 1;
    return (struct twin_scene){shader,
                               is_quick ? 64 : WIDTH,
                               is_quick ? 64 : HEIGHT,
                               {noise(1, vertex_count ? 4 : 1), noise(2, 2)},
                               quad,
                               sizeof(quad) / sizeof(*quad),
                               .vertex_count = vertex_count};
}

static struct twin_scene triangles_scene(void)
{
    struct twin_scene scene = frame_of("color.frag", 3 * TRIANGLES);
    scene.numbers = twin_random_triangles(TRIANGLES, 0.15F, 0);
    scene.number_count = (size_t)TRIANGLES * 24;
    scene.blends = true;
    scene.source_factor = VK_BLEND_FACTOR_SRC_ALPHA;
    scene.destination_factor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA;
    return scene;
}

static void run_twin(void *state)
{
    struct twin *twin = state;
    twin->run(twin);
}

static struct arm warmed(struct twin *twin)
{
    for (int i = 0; i < WARM_RUNS; i++)
        twin->run(twin);
    return (struct arm){run_twin, twin};
}

/* The driver's shader has floats even where Metal's has halves. */
static struct figure race(struct twin_scene scene, const char *metal_shader)
{
    use_empty_cache();
    const struct arm baseline = warmed(twin_on_vulkan(&scene));
    scene.shader = metal_shader;
    return remove_cache(compare(warmed(twin_on_metal(&scene)), baseline, 1));
}

struct figure shader_kernel(void)
{
    return race(frame_of("nv12.comp", 0), "nv12.comp");
}

struct figure shader_quad(void)
{
    return race(frame_of("quad.frag", 6), "quad.frag");
}

struct figure shader_half_quad(void)
{
    return race(frame_of("quad.frag", 6), "half_quad.frag");
}

struct figure shader_triangles(void)
{
    return race(triangles_scene(), "color.frag");
}

/* Two libraries from source, and a render pipeline of them. */
static double pipeline_ms(void)
{
    const struct twin_scene scene = {"quad.frag",      1, 1, .numbers = quad, .number_count = 1,
                                     .vertex_count = 3};
    const double start = now_ns();
    struct twin *twin = twin_on_metal(&scene);
    const double taken = now_ns() - start;
    twin->destroy(twin);
    return taken / 1e6;
}

struct figure shader_first(void)
{
    use_empty_cache();
    return remove_cache(figure_of_value(pipeline_ms()));
}

struct figure shader_cached(void)
{
    use_empty_cache();
    pipeline_ms();
    return remove_cache(figure_of_value(pipeline_ms()));
}

struct figure shader_memory(void)
{
    use_empty_cache();
    struct twin_scene scene = triangles_scene();
    memset(scene.textures, 0, sizeof(scene.textures));
    const size_t before = process_resident_bytes();
    warmed(twin_on_metal(&scene));
    const double grown =
        (double)process_resident_bytes() - (double)before - 4.0 * scene.width * scene.height;
    return remove_cache(figure_of_value(grown / (1 << 20)));
}
#else
#define NEEDS_TWINS(name)                                                                          \
    struct figure name(void)                                                                       \
    {                                                                                              \
        case_skip("needs clang and spirv-cross");                                                  \
    }
NEEDS_TWINS(shader_kernel)
NEEDS_TWINS(shader_quad)
NEEDS_TWINS(shader_half_quad)
NEEDS_TWINS(shader_triangles)
NEEDS_TWINS(shader_first)
NEEDS_TWINS(shader_cached)
NEEDS_TWINS(shader_memory)
#endif
