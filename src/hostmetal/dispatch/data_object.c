#include "dispatch/data_object.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "dispatch/queues.h"
#include "system/numbers.h"

static struct dispatch_data_s empty = {.bytes = (const uint8_t *)""};
struct dispatch_data_s *const dispatch_data_empty = &empty;

/* Only their addresses matter, but ARC retains them as blocks. */
static struct block frees = {.isa = &global_blocks, .flags = BLOCK_IS_GLOBAL},
                    unmaps = {.isa = &global_blocks, .flags = BLOCK_IS_GLOBAL};
const dispatch_block_t hostmetal_data_free = &frees, hostmetal_data_munmap = &unmaps;

void dispatch_data_init(void)
{
    empty.object.isa = empty_data_class.runtime;
}

static void dispose(const struct dispatch_data_s *data)
{
    if (data->disposal == &frees)
        free((void *)data->bytes);
    else if (data->disposal == &unmaps)
        munmap((void *)data->bytes, data->size);
    object_release(data->whole);
    item_submit(data->destructor);
}

/* Consumes what `contents` owns. */
static dispatch_data_t data_new(struct call call, struct dispatch_data_s contents)
{
    dispatch_data_t data = contents.size ? object_new(call, &dispatch_data_class) : NULL;
    if (!data) {
        dispose(&contents);
        return contents.size ? NULL : &empty;
    }
    memcpy(&contents.object, &data->object, sizeof(data->object));
    return memcpy(data, &contents, sizeof(contents));
}

static dispatch_data_t join(struct call call, const struct dispatch_data_s *first,
                            const struct dispatch_data_s *second)
{
    const size_t size = first->size + second->size;
    uint8_t *bytes = size ? allocate(call, size) : NULL;
    if (!bytes)
        return size ? NULL : &empty;
    memcpy(bytes, first->bytes, first->size);
    memcpy(bytes + first->size, second->bytes, second->size);
    return data_new(call,
                    (struct dispatch_data_s){.bytes = bytes, .size = size, .disposal = &frees});
}

dispatch_data_t dispatch_data_create(const void *bytes, size_t size, dispatch_queue_t queue,
                                     dispatch_block_t destructor)
{
    struct dispatch_data_s contents = {.bytes = bytes, .size = bytes ? size : 0};
    if (!destructor)
        return bytes ? join(THIS_FUNCTION, &contents, &empty) : &empty;
    if (destructor == &frees || destructor == &unmaps)
        contents.disposal = destructor;
    else if (!(contents.destructor = checked_item(THIS_FUNCTION, queue ? queue : default_queue(),
                                                  BLOCK_WORK(destructor))))
        return NULL;
    return data_new(THIS_FUNCTION, contents);
}

static bool require_data(struct call call, dispatch_data_t data)
{
    return require_class(call, data, &dispatch_data_class, "the data");
}

size_t dispatch_data_get_size(dispatch_data_t data)
{
    return require_data(THIS_FUNCTION, data) ? data->size : 0;
}

dispatch_data_t dispatch_data_create_map(dispatch_data_t data, const void **bytes, size_t *size)
{
    const bool valid = require_data(THIS_FUNCTION, data);
    if (bytes)
        *bytes = valid && data->size ? data->bytes : NULL;
    if (size)
        *size = valid ? data->size : 0;
    return valid ? object_retain(data) : NULL;
}

dispatch_data_t dispatch_data_create_concat(dispatch_data_t first, dispatch_data_t second)
{
    if (!require_data(THIS_FUNCTION, first) || !require_data(THIS_FUNCTION, second))
        return NULL;
    if (!first->size || !second->size)
        return object_retain(first->size ? first : second);
    return join(THIS_FUNCTION, first, second);
}

dispatch_data_t dispatch_data_create_subrange(dispatch_data_t data, size_t offset, size_t size)
{
    if (!require_data(THIS_FUNCTION, data))
        return NULL;
    offset = smaller(offset, data->size);
    return data_new(THIS_FUNCTION, (struct dispatch_data_s){
                                       .bytes = data->bytes + offset,
                                       .size = smaller(size, data->size - offset),
                                       .whole = object_retain(data->whole ? data->whole : data)});
}

dispatch_data_t dispatch_data_copy_region(dispatch_data_t data, size_t location, size_t *offset)
{
    if (!require_data(THIS_FUNCTION, data) ||
        !REQUIRE(THIS_FUNCTION, offset, "the pointer to the offset is NULL"))
        return NULL;
    *offset = location < data->size ? 0 : data->size;
    return location < data->size ? object_retain(data) : &empty;
}

bool dispatch_data_apply(dispatch_data_t data, dispatch_data_applier_t applier)
{
    typedef bool invoke(const void *, dispatch_data_t, size_t, const void *, size_t);
    if (!require_data(THIS_FUNCTION, data) || !REQUIRE(THIS_FUNCTION, applier, "the block is nil"))
        return false;
    return !data->size || ((invoke *)((const struct block *)applier)->invoke)(
                              applier, data, 0, data->bytes, data->size);
}

static void dealloc(dispatch_data_t self, SELECTOR)
{
    dispose(self);
    free(self);
}

GETTER(get_bytes, dispatch_data_s, const void *, self->bytes)
GETTER(get_length, dispatch_data_s, NSUInteger, self->size)

struct class_spec dispatch_data_class = {
    .name = "OS_dispatch_data",
    .parent = &dispatch_object_class,
    .size = sizeof(struct dispatch_data_s),
    .protocols = {"OS_dispatch_data"},
    .methods =
        (const struct method[]){
            /* Programs cast one to an NSData for these two. */
            METHOD("bytes", get_bytes),
            METHOD("length", get_length),
            METHOD("dealloc", dealloc),
            {0},
        },
};

struct class_spec empty_data_class = {
    .name = "OS_dispatch_data_empty",
    .parent = &dispatch_data_class,
    .methods = uncounted_methods,
};
