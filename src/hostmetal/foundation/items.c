#include "foundation/items.h"

#include <stdlib.h>
#include <string.h>

#include "system/numbers.h"

enum {
    MAX_ITEMS = 1 << 24
};

static const void *retain_item(CFAllocatorRef allocator UNUSED, const void *value)
{
    return object_retain(value);
}

static void release_item(CFAllocatorRef allocator UNUSED, const void *value)
{
    object_release(value);
}

static Boolean equal_items(const void *first, const void *second)
{
    return object_equals(first, second);
}

#define OBJECT_CALLBACKS .retain = retain_item, .release = release_item, .equal = equal_items
const CFArrayCallBacks kCFTypeArrayCallBacks = {OBJECT_CALLBACKS};
const CFDictionaryValueCallBacks kCFTypeDictionaryValueCallBacks = {OBJECT_CALLBACKS};
const CFDictionaryKeyCallBacks kCFTypeDictionaryKeyCallBacks = {OBJECT_CALLBACKS, .hash = CFHash};

bool items_reserve(struct call call, struct items *items, size_t count)
{
    if (count <= items->capacity)
        return true;
    if (!REQUIRE(call, count <= MAX_ITEMS, "a collection holds 0 to %d items, not %td", MAX_ITEMS,
                 (ptrdiff_t)count))
        return false;
    const size_t capacity = larger(count, 2 * items->capacity + 8);
    const void **values = (const void **)realloc((void *)items->values, capacity * sizeof(*values));
    if (!values) {
        report_failure(call, "cannot allocate room for %zu items", capacity);
        return false;
    }
    items->values = values;
    items->capacity = capacity;
    return true;
}

static void drop(const struct items *items, const void *value)
{
    if (items->callbacks.release)
        items->callbacks.release(NULL, value);
}

void items_put(struct items *items, size_t index, const void *value)
{
    const void *kept = items->callbacks.retain ? items->callbacks.retain(NULL, value) : value;
    if (index < items->count)
        drop(items, items->values[index]);
    else
        items->count++;
    items->values[index] = kept;
    items->changes++;
}

void items_remove(struct items *items, size_t index)
{
    const void *value = items->values[index];
    memmove((void *)&items->values[index], (void *)&items->values[index + 1],
            (--items->count - index) * sizeof(value));
    items->changes++;
    drop(items, value);
}

size_t items_find(const struct items *items, const void *value)
{
    for (size_t i = 0; i < items->count; i++) {
        if (items->values[i] == value ||
            (items->callbacks.equal && items->callbacks.equal(items->values[i], value)))
            return i;
    }
    return items->count;
}

NSUInteger items_enumerate(struct items *items, NSFastEnumerationState *state)
{
    state->itemsPtr = (id *)items->values;
    state->mutationsPtr = &items->changes;
    return state->state++ ? 0 : items->count;
}

void items_finish(struct items *items)
{
    while (items->count)
        items_remove(items, items->count - 1);
    free((void *)items->values);
}
