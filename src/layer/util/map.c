#include "util/map.h"

#define LOAD(atomic) atomic_load_explicit(&(atomic), memory_order_relaxed)
#define PUBLISH(atomic, value) atomic_store_explicit(&(atomic), value, memory_order_release)

enum {
    FIRST_CAPACITY = 4
};

/* The key's slot, or the empty one where it belongs. */
static size_t find_slot(const struct map_table *table, uint64_t key)
{
    size_t i = map_home(table, key);
    while (LOAD(table->slots[i].key) && LOAD(table->slots[i].key) != key)
        i = (i + 1) & table->mask;
    return i;
}

static void fill_slot(struct map_slot *slot, uint64_t key, void *value)
{
    PUBLISH(slot->value, value);
    PUBLISH(slot->key, key);
}

static struct map_table *grow(struct map *map, const VkAllocationCallbacks *callbacks)
{
    struct map_table *old = LOAD(map->table);
    const size_t capacity = old ? (old->mask + 1) * 2 : FIRST_CAPACITY;
    struct map_table *table =
        host_alloc(callbacks, sizeof(*table) + capacity * sizeof(table->slots[0]),
                   VK_SYSTEM_ALLOCATION_SCOPE_DEVICE);
    if (!table)
        return NULL;
    table->outgrown = old;
    table->mask = capacity - 1;
    for (size_t i = 0; old && i <= old->mask; i++) {
        const uint64_t key = LOAD(old->slots[i].key);
        if (key)
            fill_slot(&table->slots[find_slot(table, key)], key, LOAD(old->slots[i].value));
    }
    PUBLISH(map->table, table);
    return table;
}

static bool has_room(const struct map *map, unsigned extra)
{
    const struct map_table *table = LOAD(map->table);
    return table && ((size_t)LOAD(map->count) + map->reserved + extra) * 4 <= (table->mask + 1) * 3;
}

static bool make_room(struct map *map, const VkAllocationCallbacks *callbacks, unsigned extra)
{
    while (!has_room(map, extra)) {
        if (!grow(map, callbacks))
            return false;
    }
    return true;
}

bool map_reserve(struct map *map, const VkAllocationCallbacks *callbacks, unsigned count)
{
    if (!make_room(map, callbacks, count))
        return false;
    map->reserved += count;
    return true;
}

bool map_put(struct map *map, const VkAllocationCallbacks *callbacks, uint64_t key, void *value)
{
    if (!has_room(map, 1) && !map_get(map, key) && !make_room(map, callbacks, 1))
        return false;
    struct map_table *table = LOAD(map->table);
    struct map_slot *slot = &table->slots[find_slot(table, key)];
    if (!LOAD(slot->key))
        PUBLISH(map->count, LOAD(map->count) + 1);
    fill_slot(slot, key, value);
    return true;
}

void *map_remove(struct map *map, uint64_t key)
{
    struct map_table *table = LOAD(map->table);
    if (!table)
        return NULL;
    size_t hole = find_slot(table, key);
    if (!LOAD(table->slots[hole].key))
        return NULL;
    void *value = LOAD(table->slots[hole].value);

    /* Later entries move back over the hole, so churn leaves no tombstones behind. */
    PUBLISH(map->version, LOAD(map->version) + 1);
    for (size_t i = (hole + 1) & table->mask; LOAD(table->slots[i].key);
         i = (i + 1) & table->mask) {
        const uint64_t moved = LOAD(table->slots[i].key);
        if (((i - map_home(table, moved)) & table->mask) >= ((i - hole) & table->mask)) {
            fill_slot(&table->slots[hole], moved, LOAD(table->slots[i].value));
            hole = i;
        }
    }
    PUBLISH(table->slots[hole].key, 0);
    PUBLISH(map->version, LOAD(map->version) + 1);
    PUBLISH(map->count, LOAD(map->count) - 1);
    return value;
}

void *map_next(const struct map *map, size_t *cursor)
{
    const struct map_table *table = LOAD(map->table);
    while (table && *cursor <= table->mask) {
        const struct map_slot *slot = &table->slots[(*cursor)++];
        if (LOAD(slot->key))
            return LOAD(slot->value);
    }
    return NULL;
}

void map_finish(struct map *map)
{
    for (struct map_table *table = LOAD(map->table), *older; table; table = older) {
        older = table->outgrown;
        host_free(table);
    }
    PUBLISH(map->table, NULL);
    PUBLISH(map->count, 0);
}
