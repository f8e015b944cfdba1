/* What the tests of hostmetal and of the bridge share. */
#ifndef TESTS_HOSTMETAL_SUPPORT_H
#define TESTS_HOSTMETAL_SUPPORT_H

#include <vkmetal/metal.h>

#include "common/unit_test.h"

extern vkmtl_device *device;

/* A test fails if it causes a refusal that it did not expect, or leaves a thread, a descriptor or
 * allocated bytes behind. */
#define CHECKED_TEST(function) cmocka_unit_test_setup_teardown(function, begin_test, end_test)
#define TEST(function) static void function(void **state __attribute__((unused)))
int begin_test(void **state);
int end_test(void **state);

/* Runs the statement, which must print `rule` and report one refusal, of a call
 * containing `name`. */
#define REFUSED(statement, name, rule)                                                             \
    do {                                                                                           \
        begin_capture();                                                                           \
        statement;                                                                                 \
        expect_refusal(name, rule, __FILE__, __LINE__);                                            \
    } while (0)
/* As REFUSED, for an expression that must also give zero. */
#define REFUSED_ZERO(expression, name, rule)                                                       \
    do {                                                                                           \
        bool is_zero;                                                                              \
        REFUSED(is_zero = !(expression), name, rule);                                              \
        assert_true(is_zero);                                                                      \
    } while (0)
void begin_capture(void);
/* What went to stderr. Forgets the refusals so far. */
const char *end_capture(void);
void expect_refusal(const char *name, const char *rule, const char *file, int line);

size_t thread_count(void);
size_t descriptor_count(void);
/* Threads leave the kernel's list a moment after they end. False after many seconds. */
bool wait_for_thread_count(size_t count);

#define RELEASE(...) release_all((void *[]){__VA_ARGS__}, COUNT_OF(((void *[]){__VA_ARGS__})))
void release_all(void *const *objects, size_t count);

#define RGBA8 VKMTL_PIXEL_FORMAT_RGBA8_UNORM
#define FLAT(format, ...)                                                                          \
    (&(vkmtl_texture_descriptor){                                                                  \
        .texture_type = VKMTL_TEXTURE_TYPE_2D, .pixel_format = (format), __VA_ARGS__})
#define SHAPED(type, format, ...)                                                                  \
    (&(vkmtl_texture_descriptor){                                                                  \
        .texture_type = VKMTL_TEXTURE_TYPE_##type, .pixel_format = (format), __VA_ARGS__})
#define SURFACE(...) vkmtl_iosurface_create(&(vkmtl_iosurface_descriptor){__VA_ARGS__})
#define RECTANGLE(x, y, width, height) ((vkmtl_region){{x, y, 0}, {width, height, 1}})

/* Bytes that differ by position and by seed. */
void fill_pattern(void *bytes, size_t size, uint32_t seed);

struct blit {
    vkmtl_command_queue *queue;
    vkmtl_command_buffer *commands;
    vkmtl_blit_encoder *encoder;
};

struct blit begin_blit(void);
/* Runs the commands, and releases all three. */
void run_blit(struct blit blit);

#endif
