#include "runtime/reflection.h"

#include <string.h>

#include "runtime/object.h"

Class object_getClass(id object)
{
    return object ? object->isa : Nil;
}

static id return_nil(void)
{
    return nil;
}

static IMP refuse_unknown_selector(id self, SEL selector)
{
    const struct class_spec *spec = class_spec_of(object_getClass(self));
    if (!spec)
        return NULL;
    const bool is_ours = strcmp(spec->name, object_getClassName(self)) == 0;
    refuse(THIS_METHOD, "%s has no such method", is_ours ? "hostmetal" : "the class");
    return (IMP)return_nil;
}

void reflection_init(void)
{
    if (!gnu_find_forwarder)
        gnu_find_forwarder = refuse_unknown_selector;
}

IMP find_super_method(const struct objc_super *super, SEL selector)
{
    id self = super->receiver;
    if (self && class_respondsToSelector(super->super_class, selector))
        return class_getMethodImplementation(super->super_class, selector);
    if (self)
        refuse(THIS_METHOD, "the superclass has no such method");
    return (IMP)return_nil;
}

IMP find_inherited_method(const struct objc_super *sender, SEL selector)
{
    return find_super_method(&(struct objc_super){sender->receiver, sender->super_class->parent},
                             selector);
}

IMP method_setImplementation(Method method, IMP function)
{
    if (!method || !function)
        return NULL;
    objc_mutex_lock(gnu_lock);
    const IMP previous = method->function;
    method->function = function;
    const int count = objc_getClassList(NULL, 0);
    Class *classes = objc_calloc((size_t)count, sizeof(*classes));
    objc_getClassList(classes, count);
    for (int i = 0; i < count; i++) {
        Class owner = class_getSuperclass(classes[i]) ? Nil : method_owner(classes[i], method);
        if (owner)
            gnu_update_tables(owner);
    }
    objc_free((void *)classes);
    objc_mutex_unlock(gnu_lock);
    return previous;
}

void method_exchangeImplementations(Method first, Method second)
{
    if (!first || !second)
        return;
    objc_mutex_lock(gnu_lock);
    method_setImplementation(second, method_setImplementation(first, second->function));
    objc_mutex_unlock(gnu_lock);
}

IMP class_replaceMethod(Class type, SEL selector, IMP method, const char *encoding)
{
    if (!type || !selector ||
        class_addMethod(type, selector, method, encoding && *encoding ? encoding : "?"))
        return NULL;
    return method_setImplementation(class_own_method(type, selector), method);
}

static BOOL is_equal(id self, SELECTOR, id other)
{
    return (BOOL)(self == other);
}

static BOOL is_subclass(Class self, SELECTOR, Class type)
{
    return (BOOL)class_inherits(self, type);
}

static BOOL is_kind_of_class(id self, SELECTOR, Class type)
{
    return is_subclass(self->isa, selector, type);
}

static BOOL is_member_of_class(id self, SELECTOR, Class type)
{
    return (BOOL)(self->isa == type);
}

static BOOL instances_respond(Class self, SELECTOR, SEL wanted)
{
    return class_respondsToSelector(self, wanted);
}

static BOOL responds_to_selector(id self, SELECTOR, SEL wanted)
{
    return class_respondsToSelector(self->isa, wanted);
}

static IMP method_for_selector(id self, SELECTOR, SEL wanted)
{
    return REQUIRE(THIS_METHOD, wanted, "the selector is NULL") ? objc_msg_lookup(self, wanted)
                                                                : NULL;
}

/* Also serves the forms with fewer objects, whose methods ignore the rest. */
static id perform(id self, SELECTOR, SEL wanted, id first, id second)
{
    const IMP method = method_for_selector(self, selector, wanted);
    return method ? ((id(*)(id, SEL, id, id))method)(self, wanted, first, second) : nil;
}

/* A protocol exists only once loaded code names it, so our classes adopt theirs by name. */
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

GETTER(get_class, object, Class, self->isa)
GETTER(get_superclass, object, Class, class_getSuperclass(self->isa))
GETTER(get_class_superclass, objc_class, Class, class_getSuperclass((Class)self))
GETTER(get_hash, object, NSUInteger, (NSUInteger)self)
GETTER(get_no, object, BOOL, NO)
GETTER(get_no_signature, object, id, nil)

const struct category reflection_category = {
    .target = &object_class,
    .methods =
        (const struct method[]){
            METHOD("class", get_class),
            METHOD("superclass", get_superclass),
            METHOD("hash", get_hash),
            METHOD("isEqual:", is_equal),
            METHOD("isProxy", get_no),
            METHOD("isKindOfClass:", is_kind_of_class),
            METHOD("isMemberOfClass:", is_member_of_class),
            METHOD("respondsToSelector:", responds_to_selector),
            METHOD("conformsToProtocol:", conforms),
            METHOD("methodForSelector:", method_for_selector),
            METHOD("performSelector:", perform),
            METHOD("performSelector:withObject:", perform),
            METHOD("performSelector:withObject:withObject:", perform),
            /* metal-cpp asks this to learn whether a message would be forwarded. None is. */
            METHOD("methodSignatureForSelector:", get_no_signature),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("superclass", get_class_superclass),
            METHOD("isSubclassOfClass:", is_subclass),
            METHOD("instancesRespondToSelector:", instances_respond),
            METHOD("conformsToProtocol:", class_conforms),
            {0},
        },
};
