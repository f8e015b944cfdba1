/* The same GLSL must give the same results on lavapipe and, translated, on hostmetal. */
#include <math.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

#include "common/unit_test.h"
#include "shaders/twin.h"

enum {
    SIDE = 64,
    PIXELS = SIDE * SIDE,
    RESULTS = 24, /* Vectors for each thread of functions.comp. */
    MAX_NUMBERS = 4 * RESULTS * 256 + 4
};

static uint8_t noise[2 * 4 * PIXELS];
static const float quad[] = {-1, -1, 0, 1, 0,  0, 0, 0, 3, -1, 0, 1,
                             2,  0,  0, 0, -1, 3, 0, 1, 0, 2,  0, 0};

/* lavapipe filters and blends in 8 bits, so channels may differ by `tolerance`. `strays` pixels may
 * differ by more: where a centre is within a rounding of an edge, or of a change of level. */
static void compare(struct twin_scene scene, int tolerance, size_t strays)
{
    static uint8_t pixels[2][4 * PIXELS];
    static float numbers[2][MAX_NUMBERS];
    for (size_t side = 0; side < 2; side++) {
        struct twin *twin = side ? twin_on_metal(&scene) : twin_on_vulkan(&scene);
        twin->run(twin);
        twin->read(twin, pixels[side], numbers[side]);
        twin->destroy(twin);
    }
    for (size_t i = 0; i < scene.number_count; i++) {
        if (!(fabsf(numbers[0][i] - numbers[1][i]) <= 1e-3F * (1 + fabsf(numbers[0][i]))))
            fail_msg("result %zu.%zu is %g on lavapipe and %g here", (i / 4 - 1) % RESULTS, i % 4,
                     numbers[0][i], numbers[1][i]);
    }
    size_t differing = 0, changes = 0;
    for (size_t i = 0; i < (size_t)scene.width * scene.height; i++) {
        bool differs = false;
        for (size_t k = 4 * i; k < 4 * i + 4; k++) {
            differs |= abs(pixels[0][k] - pixels[1][k]) > tolerance;
            changes += pixels[0][k] != pixels[0][k % 4];
        }
        differing += differs;
    }
    assert_true(changes > scene.width);
    if (differing > strays)
        fail_msg("%zu pixels of %s differ", differing, scene.shader);
}

static void functions_shared_memory_and_atomics_agree(void **state)
{
    (void)state;
    static float numbers[MAX_NUMBERS];
    for (size_t i = 4; i < MAX_NUMBERS; i++)
        numbers[i] = twin_random();
    compare((struct twin_scene){"functions.comp", 16, 16, .numbers = numbers,
                                .number_count = MAX_NUMBERS},
            0, 0);
}

static void filters_and_address_modes_agree(void **state)
{
    (void)state;
    for (uint32_t i = 0; i < 8; i++)
        compare((struct twin_scene){"sampling.comp",
                                    SIDE,
                                    SIDE,
                                    {{24, 16, 4, 4, noise, i % 2, i / 2 % 2, (i / 2 + i % 2) % 4}},
                                    .numbers = quad,
                                    .number_count = 4},
                3, 0);
    const VkSamplerAddressMode edge = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    compare((struct twin_scene){"nv12.comp",
                                SIDE,
                                SIDE,
                                {{SIDE, SIDE, 1, 1, noise, 1, 0, edge},
                                 {SIDE / 2, SIDE / 2, 2, 1, noise, 1, 0, edge}},
                                .numbers = quad,
                                .number_count = 4},
            4, 0);
}

static void derivatives_discard_and_the_choice_of_level_agree(void **state)
{
    (void)state;
    struct twin_scene scene = {
        "mipped.frag",    SIDE, SIDE, {{SIDE, SIDE, 4, 5, noise, 1, 0, 0}}, quad, COUNT_OF(quad),
        .vertex_count = 3};
    compare(scene, 3, 0);
    scene.shader = "quad.frag";
    compare(scene, 1, 0);
}

static void clipping_culling_depth_and_interpolation_agree(void **state)
{
    (void)state;
    for (int i = 0; i < 2; i++) {
        float *triangles = twin_random_triangles(40, 0.7F, i ? 1.3F : 0.6F);
        /* The first scene stays in view: where lavapipe clips, its linear varyings are off. */
        for (float *at = triangles; !i && at < triangles + (size_t)40 * 24; at += 8) {
            at[0] *= 0.55F * at[3];
            at[1] *= 0.55F * at[3];
            at[2] = fabsf(at[2]);
        }
        compare((struct twin_scene){i ? "color.frag" : "varyings.frag", SIDE, SIDE,
                                    .numbers = triangles, .number_count = (size_t)40 * 24,
                                    .vertex_count = 120, .tests_depth = true, .culls_back = i},
                2, PIXELS / 200);
        free(triangles);
    }
}

static void every_blend_factor_and_operation_agrees(void **state)
{
    (void)state;
    float *triangles = twin_random_triangles(8, 0.8F, 0);
    for (uint32_t i = 0; i < 10; i++)
        compare((struct twin_scene){"color.frag", SIDE, SIDE, .numbers = triangles,
                                    .number_count = (size_t)8 * 24, .vertex_count = 24,
                                    .blends = true, .source_factor = 14 - i,
                                    .destination_factor = (i + 1) % 8,
                                    .operation = i < 8 ? i % 3 : i - 5},
                4, PIXELS / 500);
    free(triangles);
}

int main(void)
{
    for (size_t i = 0; i < sizeof(noise); i++)
        noise[i] = (uint8_t)(256 * twin_random());
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(functions_shared_memory_and_atomics_agree),
        cmocka_unit_test(filters_and_address_modes_agree),
        cmocka_unit_test(derivatives_discard_and_the_choice_of_level_agree),
        cmocka_unit_test(clipping_culling_depth_and_interpolation_agree),
        cmocka_unit_test(every_blend_factor_and_operation_agrees),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
