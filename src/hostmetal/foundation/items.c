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
    const bool replaces = index < items->count;
    const void *previous = replaces ? items->values[index] : NULL;
    items->count += !replaces;
    items->values[index] = kept;
    items->changes++;
    /* Last, as a dealloc may look at the collection. */
    if (replaces)
        drop(items, previous);
}

bool items_append(struct call call, struct items *items, const void *value)
{
    if (!items_reserve(call, items, items->count + 1))
        return false;
    items_put(items, items->count, value);
    return true;
}

void items_remove(struct items *items, size_t index)
{
    const void *value = items->values[index];
    memmove((void *)&items->values[index], (void *)&items->values[index + 1],
            (--items->count - index) * sizeof(value));
    items->changes++;
    drop(items, value);
}

bool items_match(const struct items *items, size_t index, const void *value)
{
    return items->values[index] == value ||
           (items->callbacks.equal && items->callbacks.equal(items->values[index], value));
}

size_t items_find(const struct items *items, const void *value)
{
    size_t index = 0;
    while (index < items->count && !items_match(items, index, value))
        index++;
    return index;
}

NSUInteger items_enumerate(struct items *items, NSFastEnumerationState *state)
{
    state->itemsPtr = (id *)items->values;
    state->mutationsPtr = &items->changes;
    return state->state++ ? 0 : items->count;
}

void items_clear(struct items *items)
{
    while (items->count)
        items_remove(items, items->count - 1);
}

void items_finish(struct items *items)
{
    items_clear(items);
    free((void *)items->values);
}
