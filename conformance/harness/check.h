/* Checks, which end the case on failure, and byte strings to check. */
#ifndef HARNESS_CHECK_H
#define HARNESS_CHECK_H

#include <stdbool.h>
#include <stdint.h>

#include <vkmetal/vulkan.h>

#include "harness/case.h"

#define FAIL(...) case_fail(__FILE__, __LINE__, __VA_ARGS__)
#define CHECK(condition) ((condition) ? (void)0 : FAIL("%s is false", #condition))
#define CHECK_EQ(found, expected)                                                                  \
    check_equal(__FILE__, __LINE__, #found, (uint64_t)(found), (uint64_t)(expected))
#define CHECK_RESULT(call, expected) check_result(__FILE__, __LINE__, #call, (call), (expected))
#define CHECK_VK(call) check_result(__FILE__, __LINE__, #call, (call), VK_SUCCESS)
#define CHECK_MEMORY(found, expected, size)                                                        \
    check_memory(__FILE__, __LINE__, #found, (found), (expected), (size))
#define CHECK_BYTES(found, expected) check_bytes(__FILE__, __LINE__, #found, (found), (expected))

/* Skips the case unless the driver has the named feature. */
#define REQUIRE(condition, feature) ((condition) ? (void)0 : case_skip("needs %s", feature))

/* The data lives until the case ends. */
struct bytes {
    uint8_t *data;
    size_t size;
};

struct bytes bytes_zero(size_t size);
struct bytes bytes_copy(const void *data, size_t size);
/* Noise that depends only on the seed. */
struct bytes bytes_pattern(size_t size, uint32_t seed);
/* `size` bytes of one little-endian word over and over. */
struct bytes bytes_repeat(size_t size, uint32_t word);

/* Steps a generator whose state may start at any value. */
uint32_t random_next(uint64_t *state);

void check_equal(const char *file, int line, const char *expression, uint64_t found,
                 uint64_t expected);
void check_result(const char *file, int line, const char *expression, VkResult found,
                  VkResult expected);
void check_memory(const char *file, int line, const char *expression, const void *found,
                  const void *expected, size_t size);
void check_bytes(const char *file, int line, const char *expression, struct bytes found,
                 struct bytes expected);

#endif
