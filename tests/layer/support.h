/* What the layer's tests share, beyond the harness and the conformance suite's own helpers. */
#ifndef TESTS_LAYER_SUPPORT_H
#define TESTS_LAYER_SUPPORT_H

#include "cases/rules/subject.h"
#include "cases/sync/support.h"
#include "layers/test_driver.h"
#include "probes/capture.h"

/* A context on the test driver, which must see no trespass by the end of the case. */
#define POSED_CONTEXT(traits, ...)                                                                 \
    (pose_as(traits), CONTEXT(.layers_beneath = {TEST_DRIVER_LAYER_NAME}, __VA_ARGS__))
void pose_as(unsigned traits);

/* Hides what this thread allocates from here on from LeakSanitizer. */
void allow_leaks(void);

/* Runs a program in a child, which then exits without cleaning up, and gives its stderr. Call it
 * before the case has a context: a fork takes no threads along. */
const char *stderr_of(void (*program)(void));
#define CHECK_LINES(text, first, second, count)                                                    \
    check_lines(__FILE__, __LINE__, (text), (first), (second), (count))
void check_lines(const char *file, int line, const char *text, const char *first,
                 const char *second, size_t count);

#define NAME_OBJECT(ctx, handle, name)                                                             \
    CHECK_VK(name_object((ctx), OBJECT_TYPE_OF(handle), (uint64_t)(handle), (name)))
VkResult name_object(const struct context *ctx, VkObjectType type, uint64_t handle,
                     const char *name);

/* printf into memory that lives until the case ends. */
const char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* An empty folder that is removed with its contents when the case ends. */
const char *scratch_folder(void);

/* Check that pixels go from Vulkan to Metal and back. */
void check_image_is_shared(struct context *ctx, struct image *image, vkmtl_texture *texture);

#endif
