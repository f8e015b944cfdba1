/* Growable typed arrays. All zeroes is an empty one. */
#ifndef LAYER_UTIL_ARRAY_H
#define LAYER_UTIL_ARRAY_H

#include <stdbool.h>
#include <stdint.h>

#include "util/host_memory.h"

#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        uint32_t count, capacity;                                                                  \
    }

/* Makes room for `extra` more items; false when memory ran out, with the array unchanged. */
#define ARRAY_RESERVE(callbacks, array, extra)                                                     \
    ((array)->capacity - (array)->count >= (extra) ||                                              \
     ((array)->items = array_grow(callbacks, (array)->items, (array)->count, &(array)->capacity,   \
                                  extra, sizeof(*(array)->items)),                                 \
      (array)->capacity - (array)->count >= (extra)))

#define ARRAY_APPEND(callbacks, array, ...)                                                        \
    (ARRAY_RESERVE(callbacks, array, 1U) &&                                                        \
     ((array)->items[(array)->count++] = (__VA_ARGS__), true))

/* NOLINTBEGIN(bugprone-macro-parentheses): `item` is declared here. */
#define ARRAY_FOR_EACH(item, array)                                                                \
    for (__typeof__(*(array)->items) *item = (array)->items;                                       \
         item && item < (array)->items + (array)->count; item++)
/* NOLINTEND(bugprone-macro-parentheses) */

#define ARRAY_FINISH(array)                                                                        \
    (host_free((array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0)

/* For ARRAY_RESERVE. Returns the new storage, or the old one on failure. */
void *array_grow(const VkAllocationCallbacks *callbacks, void *items, uint32_t count,
                 uint32_t *capacity, uint32_t extra, size_t item_size);

#endif
