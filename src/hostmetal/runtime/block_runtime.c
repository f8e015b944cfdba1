#include "runtime/block_runtime.h"

#include <stdlib.h>
#include <string.h>

#include "runtime/object.h"
#include "runtime/side_table.h"

/* The kinds of capture. Any other is a pointer that its holder does not own. */
enum {
    CAPTURES_OBJECT = 3,
    CAPTURES_BLOCK = 7,
    CAPTURES_VARIABLE = 8,
    CAPTURES_WEAK_VARIABLE = 24
};

/* A __block variable. Its value follows. */
struct variable {
    void *isa;
    struct variable *current; /* Itself, or its copy on the heap. */
    atomic_int flags;
    unsigned size;
    void (*copy)(struct variable *copy, struct variable *original); /* With BLOCK_HAS_HELPERS. */
    void (*dispose)(struct variable *variable);
};

/* Returns the count before the change. One that is 0 stays so, and so does one that is full. */
static int change_count(atomic_int *flags, int change)
{
    int seen = atomic_load(flags), count;
    do
        count = seen & BLOCK_REFERENCES;
    while (count && count != BLOCK_REFERENCES &&
           !atomic_compare_exchange_weak(flags, &seen, seen + change));
    return count;
}

static int on_heap(int flags, int references)
{
    return (flags & ~BLOCK_REFERENCES) | BLOCK_IS_ON_HEAP | references;
}

bool block_retain_unless_dead(struct block *block)
{
    return !(block->flags & BLOCK_IS_ON_HEAP) || change_count(&block->flags, 1);
}

void *copy_any_block(const struct block *block)
{
    if (!block || block->flags & (BLOCK_IS_ON_HEAP | BLOCK_IS_GLOBAL)) {
        if (block)
            block_retain_unless_dead((struct block *)block);
        return (void *)block;
    }
    struct block *copy = malloc(block->descriptor->size);
    if (!copy)
        return NULL;
    memcpy(copy, block, block->descriptor->size);
    copy->isa = &heap_blocks;
    atomic_init(&copy->flags, on_heap(block->flags, 1));
    if (block->flags & BLOCK_HAS_HELPERS)
        block->descriptor->copy(copy, block);
    return copy;
}

void release_any_block(struct block *block)
{
    if (!block || !(block->flags & BLOCK_IS_ON_HEAP) || change_count(&block->flags, -1) != 1)
        return;
    if (side_table_may_hold(block))
        side_table_forget(block);
    if (block->flags & BLOCK_HAS_HELPERS)
        block->descriptor->dispose(block);
    free(block);
}

static struct variable *retain_variable(struct variable *variable)
{
    variable = variable->current;
    if (variable->flags & BLOCK_IS_ON_HEAP) {
        change_count(&variable->flags, 1);
        return variable;
    }
    struct variable *copy = allocate(THIS_FUNCTION, variable->size);
    if (!copy)
        abort(); /* The ABI has no way to fail here. */
    memcpy(copy, variable, variable->size);
    /* One reference is the block's, and one the function's that declared the variable. */
    atomic_init(&copy->flags, on_heap(variable->flags, 2));
    variable->current = copy->current = copy;
    if (variable->flags & BLOCK_HAS_HELPERS)
        variable->copy(copy, variable);
    return copy;
}

static void release_variable(struct variable *variable)
{
    variable = variable->current;
    if (!(variable->flags & BLOCK_IS_ON_HEAP) || change_count(&variable->flags, -1) != 1)
        return;
    if (variable->flags & BLOCK_HAS_HELPERS)
        variable->dispose(variable);
    free(variable);
}

void assign_capture(void **field, void *value, int kind)
{
    if (kind == CAPTURES_OBJECT)
        *field = object_retain(value);
    else if (kind == CAPTURES_BLOCK)
        *field = copy_any_block(value);
    else if (kind == CAPTURES_VARIABLE || kind == CAPTURES_WEAK_VARIABLE)
        *field = retain_variable(value);
    else
        *field = value;
}

void dispose_capture(void *value, int kind)
{
    if (kind == CAPTURES_OBJECT)
        object_release(value);
    else if (kind == CAPTURES_BLOCK)
        release_any_block(value);
    else if (kind == CAPTURES_VARIABLE || kind == CAPTURES_WEAK_VARIABLE)
        release_variable(value);
}
