/*
 * A hash map from non-zero 64-bit keys to pointers. All zeroes is an empty one.
 *
 * Writers exclude one another with a lock of their own. Readers take no lock and write nothing, so
 * lookups on many threads scale; they retry when a removal moved entries under them.
 */
#ifndef LAYER_UTIL_MAP_H
#define LAYER_UTIL_MAP_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "util/host_memory.h"

struct map_slot {
    _Atomic uint64_t key;
    void *_Atomic value;
};

struct map_table {
    struct map_table *outgrown; /* Kept until map_finish, as a reader may still be in it. */
    size_t mask;
    struct map_slot slots[];
};

struct map {
    struct map_table *_Atomic table;
    atomic_uint version; /* Odd during a removal. */
    atomic_uint count;
    unsigned reserved;
};

/* Adds or replaces. False when memory ran out, which a replacement never does. */
bool map_put(struct map *map, const VkAllocationCallbacks *callbacks, uint64_t key, void *value);
/* Keeps room for `count` more. Lower `reserved` by one just before each map_put that is to
 * use it. */
bool map_reserve(struct map *map, const VkAllocationCallbacks *callbacks, unsigned count);
/* Returns the value that was there, or NULL. */
void *map_remove(struct map *map, uint64_t key);
void map_finish(struct map *map);

/* The next value from `*cursor` (start at 0) on, or NULL. Needs the writers' lock. */
void *map_next(const struct map *map, size_t *cursor);

/* NOLINTBEGIN(bugprone-macro-parentheses): `item` is declared here. */
#define MAP_FOR_EACH(type, item, map)                                                              \
    for (size_t cursor_ = 0, once_ = 1; once_; once_ = 0)                                          \
        for (type * item; (item = map_next(map, &cursor_)) != NULL;)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline bool map_is_empty(const struct map *map)
{
    return atomic_load_explicit(&map->count, memory_order_relaxed) == 0;
}

static inline size_t map_home(const struct map_table *table, uint64_t key)
{
    return (size_t)((key * UINT64_C(0x9e3779b97f4a7c15)) >> 32) & table->mask;
}

static inline void *map_get(const struct map *map, uint64_t key)
{
    for (;;) {
        const unsigned version = atomic_load_explicit(&map->version, memory_order_acquire);
        const struct map_table *table = atomic_load_explicit(&map->table, memory_order_acquire);
        if (!table)
            return NULL;
        void *value = NULL;
        for (size_t i = map_home(table, key);; i = (i + 1) & table->mask) {
            const uint64_t found = atomic_load_explicit(&table->slots[i].key, memory_order_acquire);
            if (!found)
                break;
            if (found == key) {
                value = atomic_load_explicit(&table->slots[i].value, memory_order_acquire);
                break;
            }
        }
        if (version % 2 == 0 &&
            version == atomic_load_explicit(&map->version, memory_order_acquire))
            return value;
    }
}

#endif
