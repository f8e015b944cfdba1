#include "runtime/object.h"

#include <stdlib.h>
#include <string.h>

#include "foundation/string.h"
#include "runtime/autorelease.h"

static struct {
    SEL retain, release, dealloc, retain_count, is_equal, hash, alloc, init, copy_with_zone,
        description;
} selectors;

#define SEND(type, object, selector)                                                               \
    ((type(*)(const void *, SEL))objc_msg_lookup((id)(object), selector))(object, selector)

static id return_nil(void)
{
    return nil;
}

/* Without this the runtime would abort. */
static IMP refuse_unknown_selector(id self, SEL selector)
{
    if (!self || !class_spec_of(object_getClass(self)))
        return NULL;
    refuse(THIS_METHOD, "hostmetal has no such method");
    return (IMP)return_nil;
}

void objects_init(void)
{
    if (!gnu_find_forwarder)
        gnu_find_forwarder = refuse_unknown_selector;
    selectors.retain = sel_registerName("retain");
    selectors.release = sel_registerName("release");
    selectors.dealloc = sel_registerName("dealloc");
    selectors.retain_count = sel_registerName("retainCount");
    selectors.is_equal = sel_registerName("isEqual:");
    selectors.hash = sel_registerName("hash");
    selectors.alloc = sel_registerName("alloc");
    selectors.init = sel_registerName("init");
    selectors.copy_with_zone = sel_registerName("copyWithZone:");
    selectors.description = sel_registerName("description");
}

void *allocate(struct call call, size_t size)
{
    /* glibc's calloc skips the thread's cache, and compilers turn malloc and memset into it. */
    void *memory = malloc(size);
    if (memory)
        explicit_bzero(memory, size);
    else
        report_failure(call, "cannot allocate %zu bytes", size);
    return memory;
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

void *object_retain(const void *object)
{
    return object ? SEND(void *, object, selectors.retain) : NULL;
}

void object_release(const void *object)
{
    if (object)
        SEND(void, object, selectors.release);
}

bool object_equals(const void *first, const void *second)
{
    if (first == second || !first || !second)
        return first == second;
    const IMP method = objc_msg_lookup((id)first, selectors.is_equal);
    return ((BOOL(*)(const void *, SEL, const void *))method)(first, selectors.is_equal, second);
}

static bool change_count_unless(struct object *object, size_t forbidden, ptrdiff_t change)
{
    size_t count = atomic_load(&object->references);
    while (count != forbidden) {
        if (atomic_compare_exchange_weak(&object->references, &count, count + (size_t)change))
            return true;
    }
    return false;
}

bool object_retain_unless_dead(struct object *object)
{
    return change_count_unless(object, 0, 1);
}

bool object_release_unless_last(struct object *object)
{
    return change_count_unless(object, 1, -1);
}

static bool inherits(Class type, Class ancestor)
{
    while (type && type != ancestor)
        type = class_getSuperclass(type);
    return type;
}

bool object_is_subclass_instance(const void *object, const struct class_spec *spec)
{
    return inherits(object_getClass((id)object), spec->runtime);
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

static void release(struct object *self, SELECTOR)
{
    if (atomic_fetch_sub_explicit(&self->references, 1, memory_order_acq_rel) == 1)
        SEND(void, self, selectors.dealloc);
}

static void dealloc(struct object *self, SELECTOR)
{
    free(self);
}

static BOOL is_equal(id self, SELECTOR, id other)
{
    return (BOOL)(self == other);
}

static BOOL is_kind_of_class(id self, SELECTOR, Class type)
{
    return (BOOL)inherits(self->isa, type);
}

static BOOL is_member_of_class(id self, SELECTOR, Class type)
{
    return (BOOL)(self->isa == type);
}

static BOOL responds_to_selector(id self, SELECTOR, SEL wanted)
{
    return class_respondsToSelector(self->isa, wanted);
}

/* The runtime cannot make a protocol from C, so our classes adopt theirs by name. */
static BOOL class_conforms(Class self, SELECTOR, Protocol *protocol)
{
    const char *name = protocol_getName(protocol);
    for (Class type = self; type && name; type = class_getSuperclass(type)) {
        const char *const *adopted = class_spec_of(type)->protocols;
        for (size_t i = 0; i < PROTOCOL_CAPACITY && adopted[i]; i++) {
            if (strcmp(adopted[i], name) == 0)
                return YES;
        }
        if (class_conformsToProtocol(type, protocol))
            return YES;
    }
    return NO;
}

static BOOL conforms(id self, SELECTOR, Protocol *protocol)
{
    return class_conforms(self->isa, selector, protocol);
}

static id copy(id self, SELECTOR)
{
    const IMP method = objc_msg_lookup(self, selectors.copy_with_zone);
    return ((id(*)(id, SEL, void *))method)(self, selectors.copy_with_zone, NULL);
}

static struct string *description(id self, SELECTOR)
{
    return autorelease(
        string_new_printf(THIS_METHOD, "<%s: %p>", public_class_name(self), (void *)self));
}

static struct object *alloc(Class self, SELECTOR)
{
    return instantiate(THIS_METHOD, self, class_getInstanceSize(self));
}

static id alloc_and_init(Class self, SELECTOR)
{
    id object = SEND(id, self, selectors.alloc);
    return object ? SEND(id, object, selectors.init) : nil;
}

void ignore_message(id self UNUSED, SELECTOR)
{
}

GETTER(get_self, object, const struct object *, self)
GETTER(get_class, object, Class, self->isa)
GETTER(get_superclass, object, Class, class_getSuperclass(self->isa))
GETTER(get_class_superclass, objc_class, Class, class_getSuperclass((Class)self))
GETTER(get_hash, object, NSUInteger, (NSUInteger)self)
GETTER(get_retain_count, object, NSUInteger, atomic_load(&self->references))
GETTER(get_endless_count, object, NSUInteger, NSIntegerMax)
GETTER(get_debug_description, object, id, SEND(id, self, selectors.description))
GETTER(get_no_signature, object, id, nil)
GETTER(autorelease_self, object, id, autorelease(self))

#define NOT_COUNTED                                                                                \
    METHOD("retain", get_self), METHOD("release", ignore_message),                                 \
        METHOD("autorelease", get_self), METHOD("retainCount", get_endless_count)

PUBLIC_CLASS(NSObject);
struct class_spec object_class = {
    .name = "NSObject",
    .size = sizeof(struct object),
    .protocols = {"NSObject"},
    .methods =
        (const struct method[]){
            METHOD("init", get_self),
            METHOD("retain", retain),
            METHOD("release", release),
            METHOD("autorelease", autorelease_self),
            METHOD("retainCount", get_retain_count),
            METHOD("dealloc", dealloc),
            METHOD("copy", copy),
            METHOD("self", get_self),
            METHOD("class", get_class),
            METHOD("superclass", get_superclass),
            METHOD("hash", get_hash),
            METHOD("isEqual:", is_equal),
            METHOD("isKindOfClass:", is_kind_of_class),
            METHOD("isMemberOfClass:", is_member_of_class),
            METHOD("respondsToSelector:", responds_to_selector),
            METHOD("conformsToProtocol:", conforms),
            /* metal-cpp asks this to learn whether a message would be forwarded. None is. */
            METHOD("methodSignatureForSelector:", get_no_signature),
            METHOD("description", description),
            METHOD("debugDescription", get_debug_description),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("alloc", alloc),
            METHOD("new", alloc_and_init),
            METHOD("initialize", ignore_message),
            METHOD("class", get_self),
            METHOD("superclass", get_class_superclass),
            METHOD("conformsToProtocol:", class_conforms),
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

static bool require_object(struct call call, CFTypeRef object)
{
    return REQUIRE(call, object, "the object is NULL");
}

CFTypeRef CFRetain(CFTypeRef object)
{
    return require_object(THIS_FUNCTION, object) ? object_retain(object) : NULL;
}

void CFRelease(CFTypeRef object)
{
    if (require_object(THIS_FUNCTION, object))
        object_release(object);
}

CFTypeRef CFAutorelease(CFTypeRef object)
{
    return require_object(THIS_FUNCTION, object) ? autorelease(object) : NULL;
}

CFIndex CFGetRetainCount(CFTypeRef object)
{
    return require_object(THIS_FUNCTION, object) ? SEND(CFIndex, object, selectors.retain_count)
                                                 : 0;
}

CFTypeID CFGetTypeID(CFTypeRef object)
{
    return require_object(THIS_FUNCTION, object)
               ? class_type_id(class_spec_of(object_getClass((id)object)))
               : 0;
}

CFHashCode CFHash(CFTypeRef object)
{
    return require_object(THIS_FUNCTION, object) ? SEND(CFHashCode, object, selectors.hash) : 0;
}

Boolean CFEqual(CFTypeRef first, CFTypeRef second)
{
    return require_object(THIS_FUNCTION, first) && require_object(THIS_FUNCTION, second) &&
           object_equals(first, second);
}

const CFAllocatorRef kCFAllocatorDefault = NULL;
