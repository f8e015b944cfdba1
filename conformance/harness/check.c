#include "harness/check.h"

#include <inttypes.h>
#include <string.h>

struct bytes bytes_zero(size_t size)
{
    return (struct bytes){case_alloc(size), size};
}

struct bytes bytes_copy(const void *data, size_t size)
{
    CHECK(data);
    const struct bytes copy = bytes_zero(size);
    memcpy(copy.data, data, size);
    return copy;
}

uint32_t random_next(uint64_t *state)
{
    /* A linear congruential step, with the high half folded in to hide its short low cycles. */
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)((*state ^ (*state >> 21)) >> 32);
}

struct bytes bytes_pattern(size_t size, uint32_t seed)
{
    const struct bytes pattern = bytes_zero(size);
    uint64_t state = seed;
    for (size_t i = 0; i < size; i++)
        pattern.data[i] = (uint8_t)random_next(&state);
    return pattern;
}

struct bytes bytes_repeat(size_t size, uint32_t word)
{
    const struct bytes repeated = bytes_zero(size);
    for (size_t i = 0; i < size; i++)
        repeated.data[i] = (uint8_t)(word >> (i % 4 * 8));
    return repeated;
}

void check_equal(const char *file, int line, const char *expression, uint64_t found,
                 uint64_t expected)
{
    if (found != expected)
        case_fail(file, line, "%s is %" PRIu64 " (0x%" PRIx64 "), not %" PRIu64 " (0x%" PRIx64 ")",
                  expression, found, found, expected, expected);
}

void check_result(const char *file, int line, const char *expression, VkResult found,
                  VkResult expected)
{
    if (found != expected)
        case_fail(file, line, "%s returned VkResult %d, not %d", expression, found, expected);
}

void check_memory(const char *file, int line, const char *expression, const void *found,
                  const void *expected, size_t size)
{
    if (!found || !expected)
        case_fail(file, line, "%s: nothing to compare at NULL", expression);
    if (memcmp(found, expected, size) == 0)
        return;
    const uint8_t *left = found;
    const uint8_t *right = expected;
    size_t first = 0;
    size_t count = 0;
    for (size_t i = size; i-- > 0;) {
        if (left[i] != right[i]) {
            first = i;
            count++;
        }
    }
    case_fail(file, line, "%s differs in %zu of %zu bytes, first at %zu: 0x%02x, not 0x%02x",
              expression, count, size, first, left[first], right[first]);
}

void check_bytes(const char *file, int line, const char *expression, struct bytes found,
                 struct bytes expected)
{
    if (found.size != expected.size)
        case_fail(file, line, "%s has %zu bytes, not %zu", expression, found.size, expected.size);
    check_memory(file, line, expression, found.data, expected.data, found.size);
}
