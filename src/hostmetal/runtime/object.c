#include "runtime/object.h"

#include <stdlib.h>

#include "runtime/selectors.h"
#include "runtime/side_table.h"

/* The count of an object inside dealloc, where it may still be retained and released. */
#define DYING ((size_t)3 << 61)

static bool is_dead(size_t count)
{
    return count == 0 || count > DYING / 2;
}

static struct object *instantiate(struct call call, Class type, size_t size)
{
    struct object *object = allocate(call, size);
    if (object) {
        object->isa = type;
        atomic_init(&object->references, 1);
    }
    return object;
}

void *object_new(struct call call, const struct class_spec *spec)
{
    return instantiate(call, spec->runtime, spec->size);
}

/* The compiler gives each class such a method for its own instance variables alone. */
static void call_own_method(void *object, Class type, SEL selector)
{
    const IMP method = class_getMethodImplementation(type, selector);
    if (!class_respondsToSelector(type->parent, selector) ||
        method != class_getMethodImplementation(type->parent, selector))
        ((void (*)(void *, SEL))method)(object, selector);
}

static void construct_variables(void *object, Class type)
{
    if (!class_respondsToSelector(type, selectors.construct))
        return;
    construct_variables(object, type->parent);
    call_own_method(object, type, selectors.construct);
}

void *object_new_of_class(struct call call, Class type)
{
    struct object *object = instantiate(call, type, (size_t)type->instance_size);
    if (object)
        construct_variables(object, type);
    return object;
}

void object_free(void *object)
{
    for (Class type = object_getClass(object); class_respondsToSelector(type, selectors.destruct);
         type = type->parent)
        call_own_method(object, type, selectors.destruct);
    if (side_table_may_hold(object))
        side_table_forget(object);
    free(object);
}

void *object_retain(const void *object)
{
    return object ? SEND(void *, object, selectors.retain) : NULL;
}

void object_release(const void *object)
{
    if (object)
        SEND(void, object, selectors.release);
}

void *object_immutable_copy(const void *object)
{
    if (!class_respondsToSelector(object_getClass((id)object), selectors.copy_with_zone))
        return object_retain(object);
    return SEND_POINTER(void *, object, selectors.copy_with_zone, NULL);
}

NSUInteger object_hash(const void *object)
{
    return object ? SEND(NSUInteger, object, selectors.hash) : 0;
}

bool object_equals(const void *first, const void *second)
{
    if (first == second || !first || !second)
        return first == second;
    return SEND_POINTER(BOOL, first, selectors.is_equal, second);
}

bool object_retain_unless_dead(struct object *object)
{
    size_t count = atomic_load(&object->references);
    while (!is_dead(count)) {
        if (atomic_compare_exchange_weak(&object->references, &count, count + 1))
            return true;
    }
    return false;
}

bool object_release_unless_last(struct object *object)
{
    size_t count = atomic_load(&object->references);
    while (count != 1) {
        if (atomic_compare_exchange_weak(&object->references, &count, count - 1))
            return true;
    }
    return false;
}

bool require_class(struct call call, const void *object, const struct class_spec *spec,
                   const char *parameter)
{
    return REQUIRE(call, object_is(object, spec), "%s must be of type %s, but is %s", parameter,
                   public_class_name(spec->runtime), public_class_name(object));
}

static struct object *retain(struct object *self, SELECTOR)
{
    atomic_fetch_add_explicit(&self->references, 1, memory_order_relaxed);
    return self;
}

__attribute__((noinline)) static void destroy(struct object *object)
{
    atomic_store_explicit(&object->references, DYING, memory_order_relaxed);
    if (side_table_may_hold(object)) {
        /* A program's dealloc may read associated objects, and ends in object_free(). */
        if (class_spec_of(object->isa)->runtime == object->isa)
            side_table_forget(object);
        else
            side_table_clear_weak(object);
    }
    SEND(void, object, selectors.dealloc);
}

static void release(struct object *self, SELECTOR)
{
    if (atomic_fetch_sub_explicit(&self->references, 1, memory_order_acq_rel) == 1)
        destroy(self);
}

static void dealloc(struct object *self, SELECTOR)
{
    object_free(self);
}

static struct object *alloc_with_zone(Class self, SELECTOR)
{
    return object_new_of_class(THIS_METHOD, self);
}

static id alloc_and_init(Class self, SELECTOR)
{
    id object = SEND(id, self, selectors.alloc);
    return object ? SEND(id, object, selectors.init) : nil;
}

static NSUInteger get_retain_count(struct object *self, SELECTOR)
{
    const size_t count = atomic_load(&self->references);
    return is_dead(count) ? 0 : count;
}

static BOOL retain_weak(struct object *self, SELECTOR)
{
    return (BOOL)object_retain_unless_dead(self);
}

void ignore_message(id self UNUSED, SELECTOR)
{
}

id copy_by_retaining(id self, SELECTOR)
{
    return object_retain(self);
}

id refuse_plain_init(id self, SELECTOR)
{
    refuse(THIS_METHOD, "objects of this class come from its other methods");
    object_release(self);
    return nil;
}

void *keep_first(void *_Atomic *kept, void *object)
{
    void *first = NULL;
    if (atomic_compare_exchange_strong(kept, &first, object))
        return object;
    object_release(object);
    return first;
}

GETTER(get_self, object, const struct object *, self)
GETTER(get_allows_weak, object, BOOL, (BOOL)!is_dead(atomic_load(&self->references)))
GETTER(get_yes, object, BOOL, YES)
GETTER(get_endless_count, object, NSUInteger, NSIntegerMax)
GETTER(alloc, objc_class, id, SEND_POINTER(id, self, selectors.alloc_with_zone, NULL))
GETTER(get_copy, object, id, SEND_POINTER(id, self, selectors.copy_with_zone, NULL))
GETTER(get_mutable_copy, object, id, SEND_POINTER(id, self, selectors.mutable_copy_with_zone, NULL))

#define NOT_COUNTED                                                                                \
    METHOD("retain", get_self), METHOD("release", ignore_message),                                 \
        METHOD("autorelease", get_self), METHOD("retainCount", get_endless_count),                 \
        METHOD("allowsWeakReference", get_yes), METHOD("retainWeakReference", get_yes)

PUBLIC_CLASS(NSObject);
struct class_spec object_class = {
    .name = "NSObject",
    .size = sizeof(struct object),
    .protocols = {"NSObject"},
    .methods =
        (const struct method[]){
            METHOD("init", get_self),
            METHOD("self", get_self),
            METHOD("retain", retain),
            METHOD("release", release),
            METHOD("retainCount", get_retain_count),
            METHOD("allowsWeakReference", get_allows_weak),
            METHOD("retainWeakReference", retain_weak),
            METHOD("dealloc", dealloc),
            METHOD("copy", get_copy),
            METHOD("mutableCopy", get_mutable_copy),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("alloc", alloc),
            METHOD("allocWithZone:", alloc_with_zone),
            METHOD("new", alloc_and_init),
            METHOD("load", ignore_message),
            METHOD("initialize", ignore_message),
            METHOD("class", get_self),
            METHOD("copyWithZone:", get_self),
            NOT_COUNTED,
            {0},
        },
};

const struct method uncounted_methods[] = {NOT_COUNTED, {0}};

struct class_spec immortal_class = {
    .name = "HostImmortal",
    .parent = &object_class,
    .methods = uncounted_methods,
};

static id refuse_alloc(Class self, SELECTOR)
{
    refuse(THIS_METHOD, "objects of this class come only from the calls that create them");
    return nil;
}

const struct method no_alloc_methods[] = {
    METHOD("alloc", refuse_alloc), METHOD("allocWithZone:", refuse_alloc), {0}};
