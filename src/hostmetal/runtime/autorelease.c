#include "runtime/autorelease.h"

#include <pthread.h>
#include <stdlib.h>

#include "runtime/object.h"

/* Enough that short-lived pools never allocate. */
enum {
    INLINE_CAPACITY = 16
};

/* The most code between a call and the claim of its result, in a build with no optimization. */
enum {
    CLAIM_DISTANCE = 32
};

/* One stack serves all of a thread's pools. A pool is the depth at which it began. */
struct stack {
    size_t depth, overflow_capacity;
    const void **overflow;
    const void *first[INLINE_CAPACITY];
    uintptr_t offered_to; /* Where the top object was returned to, or 0. */
    bool drains_at_exit;
};

static _Thread_local struct stack thread_stack;
static pthread_key_t exit_key;

static const void **slot(struct stack *stack, size_t index)
{
    return index < INLINE_CAPACITY ? &stack->first[index]
                                   : &stack->overflow[index - INLINE_CAPACITY];
}

static void drain_to(struct stack *stack, size_t depth)
{
    while (stack->depth > depth) {
        stack->offered_to = 0;
        const void **top = slot(stack, --stack->depth);
        const void *object = *top;
        *top = NULL; /* A stale pointer would hide a leak from leak checkers. */
        object_release(object);
    }
    stack->offered_to = 0;
    if (stack->overflow && stack->depth == 0) {
        free((void *)stack->overflow);
        stack->overflow = NULL;
        stack->overflow_capacity = 0;
    }
}

static void drain_at_exit(void *stack)
{
    drain_to(stack, 0);
    thread_stack.drains_at_exit = false;
}

void autorelease_init(void)
{
    pthread_key_create(&exit_key, drain_at_exit);
}

static bool make_room(struct stack *stack)
{
    if (stack->depth < INLINE_CAPACITY + stack->overflow_capacity)
        return true;
    const size_t capacity = 2 * stack->depth;
    const void **overflow =
        (const void **)realloc((void *)stack->overflow, capacity * sizeof(*overflow));
    if (!overflow)
        return false;
    stack->overflow = overflow;
    stack->overflow_capacity = capacity;
    return true;
}

void *autorelease(const void *object)
{
    struct stack *stack = &thread_stack;
    if (!object)
        return NULL;
    stack->offered_to = 0;
    if (!stack->drains_at_exit)
        stack->drains_at_exit = pthread_setspecific(exit_key, stack) == 0;
    if (make_room(stack))
        *slot(stack, stack->depth++) = object;
    else
        report_failure(THIS_FUNCTION, "the pool cannot grow, so a %s will never be released",
                       public_class_name(object));
    return (void *)object;
}

void *lend(const void *object)
{
    return autorelease(object_retain(object));
}

static bool is_on_top(struct stack *stack, const void *object)
{
    return stack->depth && *slot(stack, stack->depth - 1) == object;
}

void autorelease_offer(const void *object, const void *return_address)
{
    thread_stack.offered_to = is_on_top(&thread_stack, object) ? (uintptr_t)return_address : 0;
}

bool autorelease_claim(const void *object, const void *return_address)
{
    struct stack *stack = &thread_stack;
    /* Any other caller may be code without ARC, which counts on the pool's reference. */
    const bool claims =
        (uintptr_t)return_address - stack->offered_to <= CLAIM_DISTANCE && is_on_top(stack, object);
    stack->offered_to = 0;
    if (claims)
        *slot(stack, --stack->depth) = NULL;
    return claims;
}

GETTER(autorelease_self, object, id, autorelease(self))

const struct category autorelease_category = {
    .target = &object_class,
    .methods = (const struct method[]){METHOD("autorelease", autorelease_self), {0}},
};

void *objc_autoreleasePoolPush(void)
{
    return (void *)(thread_stack.depth + 1); /* NOLINT(performance-no-int-to-ptr): opaque token */
}

void objc_autoreleasePoolPop(void *pool)
{
    if (pool)
        drain_to(&thread_stack, (uintptr_t)pool - 1);
}

/* A pool object lies on the stack beneath its contents, so an outer pool frees a forgotten one. */
struct pool {
    struct object object;
    size_t depth;
};

static struct pool *init(struct pool *self, SELECTOR)
{
    self->depth = thread_stack.depth;
    return autorelease(self);
}

static void drain(struct pool *self, SELECTOR)
{
    struct stack *stack = &thread_stack;
    if (stack->depth > self->depth && *slot(stack, self->depth) == self)
        drain_to(stack, self->depth); /* Comes back here, with the pool off the stack. */
    else
        free(self);
}

static void add_object(struct pool *self UNUSED, SELECTOR, id object)
{
    autorelease(object);
}

PUBLIC_CLASS(NSAutoreleasePool);
struct class_spec autorelease_pool_class = {
    .name = "NSAutoreleasePool",
    .parent = &object_class,
    .size = sizeof(struct pool),
    .methods =
        (const struct method[]){
            METHOD("init", init),
            METHOD("drain", drain),
            METHOD("release", drain),
            METHOD("addObject:", add_object),
            {0},
        },
};
