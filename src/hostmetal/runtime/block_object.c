#include "runtime/block_object.h"

#include "runtime/autorelease.h"
#include "runtime/block_runtime.h"
#include "runtime/object.h"

void block_objects_init(void)
{
    class_derive_at(&block_class, &stack_blocks);
    class_derive_at(&block_class, &heap_blocks);
    class_derive_at(&block_class, &global_blocks);
}

/* The isa does not tell: libBlocksRuntime's copy keeps that of the original. */
static bool is_on_heap(const struct block *block)
{
    return block->flags & BLOCK_IS_ON_HEAP;
}

static void release(struct block *self, SELECTOR)
{
    block_release(self);
}

static BOOL retain_weak(struct block *self, SELECTOR)
{
    return (BOOL)block_retain_unless_dead(self);
}

GETTER(get_copy, block, struct block *, block_copy(THIS_METHOD, self))
GETTER(get_retained, block, const struct block *,
       is_on_heap(self) ? block_copy(THIS_METHOD, self) : self)
GETTER(get_autoreleased, block, const struct block *, is_on_heap(self) ? autorelease(self) : self)

struct class_spec block_class = {
    .name = "HostNSBlock",
    .parent = &immortal_class,
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("copyWithZone:", get_copy),
            METHOD("retain", get_retained),
            METHOD("release", release),
            METHOD("autorelease", get_autoreleased),
            METHOD("retainWeakReference", retain_weak),
            {0},
        },
    .class_methods = no_alloc_methods,
};
