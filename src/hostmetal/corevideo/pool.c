#include "corevideo/pool.h"

#include <CoreVideo/CVPixelBufferPool.h>

#include "corevideo/pixel_buffer.h"
#include "foundation/array.h"
#include "foundation/number.h"
#include "foundation/string.h"
#include "system/clock.h"

STRING_CONSTANT(CFStringRef, kCVPixelBufferPoolMinimumBufferCountKey, "MinimumBufferCount");
STRING_CONSTANT(CFStringRef, kCVPixelBufferPoolMaximumBufferAgeKey, "MaximumBufferAge");
STRING_CONSTANT(CFStringRef, kCVPixelBufferPoolAllocationThresholdKey,
                "BufferPoolAllocationThreshold");

struct __CVPixelBufferPool {
    struct tracked tracked;
    CFDictionaryRef attributes, buffer_attributes;
    struct buffer_plan plan;
    size_t minimum_count;
    double maximum_age;
    pthread_mutex_t lock;
    struct list spares; /* Oldest first. */
    size_t count;       /* Spare and lent. */
};

struct member {
    struct list link;
    IOSurfaceRef surface;
    CVPixelBufferPoolRef pool; /* Retained while the surface is lent. */
    uint64_t expiry;
};

static struct member *member_new(struct call call, CVPixelBufferPoolRef pool)
{
    IOSurfaceRef surface = surface_new(call, &pool->plan.geometry);
    struct member *member = surface ? allocate(call, sizeof(*member)) : NULL;
    if (!member) {
        object_release(surface);
        return NULL;
    }
    *member = (struct member){.surface = surface, .pool = pool};
    pool->count++;
    return member;
}

static void make_spare(struct member *member)
{
    CVPixelBufferPoolRef pool = member->pool;
    member->expiry = pool->maximum_age > 0 ? clock_after_seconds(pool->maximum_age) : NEVER;
    list_append(&pool->spares, &member->link);
}

/* Takes the lock that the caller holds, since a surface's values may run any code as they die. */
static void trim_and_unlock(CVPixelBufferPoolRef pool, size_t kept, uint64_t now)
{
    struct list *link = pool->spares.next, *end = link;
    for (; end != &pool->spares && pool->count > kept &&
           CONTAINER_OF(end, struct member, link)->expiry <= now;
         end = end->next)
        pool->count--;
    pool->spares.next = end;
    end->previous = &pool->spares;
    pthread_mutex_unlock(&pool->lock);
    while (link != end) {
        struct member *member = CONTAINER_OF(link, struct member, link);
        link = link->next;
        object_release(member->surface);
        free(member);
    }
}

static void dealloc(CVPixelBufferPoolRef self, SELECTOR)
{
    pthread_mutex_lock(&self->lock);
    trim_and_unlock(self, 0, NEVER);
    pthread_mutex_destroy(&self->lock);
    object_release(self->attributes);
    object_release(self->buffer_attributes);
    tracked_free(&self->tracked);
}

struct class_spec pixel_buffer_pool_class = {
    .name = "HostCVPixelBufferPool",
    .parent = &tracked_class,
    .size = sizeof(struct __CVPixelBufferPool),
    .methods = (const struct method[]){METHOD("dealloc", dealloc), {0}},
};

CFTypeID CVPixelBufferPoolGetTypeID(void)
{
    return class_type_id(&pixel_buffer_pool_class);
}

/* The attribute is a code, which may be stored signed, or an array of which the first known
 * one is taken. */
static OSType chosen_format(CFDictionaryRef attributes)
{
    const void *value = CFDictionaryGetValue(attributes, kCVPixelBufferPixelFormatTypeKey);
    const bool is_array = object_is(value, &array_class);
    int64_t code = 0;
    for (CFIndex i = 0; i < (is_array ? CFArrayGetCount(value) : 1); i++) {
        if (number_get_integer(is_array ? CFArrayGetValueAtIndex(value, i) : value, &code) &&
            pixel_layout_find((OSType)code))
            break;
    }
    return (OSType)code;
}

static CVReturn read_plan(struct call call, CFDictionaryRef attributes, struct buffer_plan *plan)
{
    size_t width = 0, height = 0;
    if (!read_attribute(call, attributes, kCVPixelBufferWidthKey, &width) ||
        !read_attribute(call, attributes, kCVPixelBufferHeightKey, &height) ||
        !REQUIRE(call, width && height && chosen_format(attributes),
                 "the buffers' attributes need a width, a height and a pixel format"))
        return kCVReturnInvalidPixelBufferAttributes;
    return buffer_plan_init(call, plan, width, height, chosen_format(attributes), attributes);
}

static bool read_age(struct call call, CFDictionaryRef attributes, double *age)
{
    CFNumberRef number =
        attributes ? CFDictionaryGetValue(attributes, kCVPixelBufferPoolMaximumBufferAgeKey) : NULL;
    if (number && !require_class(call, number, &number_class, "MaximumBufferAge"))
        return false;
    if (number)
        CFNumberGetValue(number, kCFNumberDoubleType, age);
    return REQUIRE(call, *age >= 0, "MaximumBufferAge must not be negative");
}

static bool fill_to_minimum(struct call call, CVPixelBufferPoolRef pool)
{
    while (pool->count < pool->minimum_count) {
        struct member *member = member_new(call, pool);
        if (!member)
            return false;
        make_spare(member);
    }
    return true;
}

CVReturn CVPixelBufferPoolCreate(CFAllocatorRef allocator UNUSED, CFDictionaryRef pool_attributes,
                                 CFDictionaryRef buffer_attributes, CVPixelBufferPoolRef *created)
{
    const struct call call = THIS_FUNCTION;
    struct buffer_plan plan;
    size_t minimum = 0;
    double age = 1;
    if (!REQUIRE_RESULT(call, created))
        return kCVReturnInvalidArgument;
    if (!read_attribute(call, pool_attributes, kCVPixelBufferPoolMinimumBufferCountKey, &minimum) ||
        !REQUIRE(call, minimum <= MAX_DEPOSITS, "MinimumBufferCount passes the limit of %d",
                 MAX_DEPOSITS) ||
        !read_age(call, pool_attributes, &age))
        return kCVReturnInvalidPoolAttributes;
    const CVReturn result = read_plan(call, buffer_attributes, &plan);
    if (result != kCVReturnSuccess)
        return result;
    CVPixelBufferPoolRef pool = tracked_new(call, &pixel_buffer_pool_class);
    if (!pool)
        return kCVReturnAllocationFailed;
    pthread_mutex_init(&pool->lock, NULL);
    list_init(&pool->spares);
    pool->plan = plan;
    pool->minimum_count = minimum;
    pool->maximum_age = age;
    pool->attributes = dictionary_clone(pool_attributes);
    pool->buffer_attributes = dictionary_clone(buffer_attributes);
    if (!pool->attributes || !pool->buffer_attributes || !fill_to_minimum(call, pool)) {
        object_release(pool);
        return kCVReturnAllocationFailed;
    }
    *created = pool;
    return kCVReturnSuccess;
}

static bool require_pool(struct call call, CVPixelBufferPoolRef pool)
{
    return require_class(call, pool, &pixel_buffer_pool_class, "the pool");
}

static void take_back(struct member *member)
{
    CVPixelBufferPoolRef pool = member->pool;
    pthread_mutex_lock(&pool->lock);
    make_spare(member);
    trim_and_unlock(pool, pool->minimum_count, clock_now());
    object_release(pool);
}

static void give_back(struct pixel_buffer *buffer)
{
    take_back(buffer->lender);
}

/* The newest, so that a pool that has grown too large lets its oldest expire. */
static struct member *take_spare(CVPixelBufferPoolRef pool)
{
    for (struct list *link = pool->spares.previous; link != &pool->spares; link = link->previous) {
        struct member *member = CONTAINER_OF(link, struct member, link);
        if (!IOSurfaceIsInUse(member->surface)) {
            list_remove(link);
            return member;
        }
    }
    return NULL;
}

static CVReturn lend(struct call call, CVPixelBufferPoolRef pool, CFDictionaryRef attributes,
                     CVPixelBufferRef *created)
{
    size_t threshold = SIZE_MAX;
    if (!REQUIRE_RESULT(call, created) || !require_pool(call, pool) ||
        !read_attribute(call, attributes, kCVPixelBufferPoolAllocationThresholdKey, &threshold))
        return kCVReturnInvalidArgument;
    pthread_mutex_lock(&pool->lock);
    struct member *member = take_spare(pool);
    const bool is_full = !member && pool->count >= threshold;
    if (!member && !is_full)
        member = member_new(call, pool);
    trim_and_unlock(pool, pool->minimum_count, clock_now());
    if (!member)
        return is_full ? kCVReturnWouldExceedAllocationThreshold : kCVReturnAllocationFailed;
    object_retain(pool);
    struct pixel_buffer *buffer =
        pixel_buffer_new(call, &pool->plan, member->surface, pool->buffer_attributes);
    if (!buffer) {
        take_back(member);
        return kCVReturnAllocationFailed;
    }
    buffer->give_back = give_back;
    buffer->lender = member;
    *created = &buffer->buffer;
    return kCVReturnSuccess;
}

CVReturn CVPixelBufferPoolCreatePixelBuffer(CFAllocatorRef allocator UNUSED,
                                            CVPixelBufferPoolRef pool, CVPixelBufferRef *created)
{
    return lend(THIS_FUNCTION, pool, NULL, created);
}

CVReturn CVPixelBufferPoolCreatePixelBufferWithAuxAttributes(CFAllocatorRef allocator UNUSED,
                                                             CVPixelBufferPoolRef pool,
                                                             CFDictionaryRef attributes,
                                                             CVPixelBufferRef *created)
{
    return lend(THIS_FUNCTION, pool, attributes, created);
}

void CVPixelBufferPoolFlush(CVPixelBufferPoolRef pool, CVPixelBufferPoolFlushFlags flags)
{
    if (!require_pool(THIS_FUNCTION, pool))
        return;
    const bool ignores_age = flags & kCVPixelBufferPoolFlushExcessBuffers;
    pthread_mutex_lock(&pool->lock);
    trim_and_unlock(pool, pool->minimum_count, ignores_age ? NEVER : clock_now());
}

CFDictionaryRef CVPixelBufferPoolGetAttributes(CVPixelBufferPoolRef pool)
{
    return require_pool(THIS_FUNCTION, pool) ? pool->attributes : NULL;
}

CFDictionaryRef CVPixelBufferPoolGetPixelBufferAttributes(CVPixelBufferPoolRef pool)
{
    return require_pool(THIS_FUNCTION, pool) ? pool->buffer_attributes : NULL;
}

CVPixelBufferPoolRef CVPixelBufferPoolRetain(CVPixelBufferPoolRef pool)
{
    return object_retain(pool);
}

void CVPixelBufferPoolRelease(CVPixelBufferPoolRef pool)
{
    object_release(pool);
}
