#include "runtime/block_object.h"

#include <Block.h>
#include <dlfcn.h>

#include "runtime/autorelease.h"
#include "runtime/block.h"
#include "runtime/object.h"

/* From the blocks ABI. */
enum {
    FIELD_IS_OBJECT = 3
};

/* A block's isa points at one of these. The blocks runtime leaves them empty, for classes. */
extern struct objc_class stack_blocks __asm__("_NSConcreteStackBlock");
extern struct objc_class heap_blocks __asm__("_NSConcreteMallocBlock");
extern struct objc_class global_blocks __asm__("_NSConcreteGlobalBlock");

/* A block's helpers call these for each capture. Ours come first in the link order. */
HOSTMETAL_EXTERN void assign_capture(const void **field, const void *value,
                                     int kind) __asm__("_Block_object_assign");
HOSTMETAL_EXTERN void dispose_capture(const void *value, int kind) __asm__("_Block_object_dispose");

static void (*assign_other)(const void **field, const void *value, int kind);
static void (*dispose_other)(const void *value, int kind);

void block_objects_init(void)
{
    class_derive_at(&block_class, &stack_blocks);
    class_derive_at(&block_class, &heap_blocks);
    class_derive_at(&block_class, &global_blocks);
    *(void **)&assign_other = dlsym(RTLD_NEXT, "_Block_object_assign");
    *(void **)&dispose_other = dlsym(RTLD_NEXT, "_Block_object_dispose");
}

void assign_capture(const void **field, const void *value, int kind)
{
    if (kind == FIELD_IS_OBJECT)
        *field = object_retain(value);
    else
        assign_other(field, value, kind);
}

void dispose_capture(const void *value, int kind)
{
    if (kind == FIELD_IS_OBJECT)
        object_release(value);
    else
        dispose_other(value, kind);
}

static bool is_on_heap(const struct block *block)
{
    return block->flags & 1 << 24;
}

static void release(struct block *self, SELECTOR)
{
    if (is_on_heap(self))
        block_release(self);
}

GETTER(get_copy, block, struct block *, block_copy(THIS_METHOD, self))
GETTER(get_retained, block, const struct block *, is_on_heap(self) ? _Block_copy(self) : self)
GETTER(get_autoreleased, block, const struct block *, is_on_heap(self) ? autorelease(self) : self)

struct class_spec block_class = {
    .name = "HostNSBlock",
    .parent = &immortal_class,
    .methods =
        (const struct method[]){
            METHOD("copyWithZone:", get_copy),
            METHOD("retain", get_retained),
            METHOD("release", release),
            METHOD("autorelease", get_autoreleased),
            {0},
        },
};
