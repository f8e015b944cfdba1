/* NSObject: the life of an object, and class tests. Objects of any class travel as `void *`. */
#ifndef HOSTMETAL_RUNTIME_OBJECT_H
#define HOSTMETAL_RUNTIME_OBJECT_H

#include <stdatomic.h>

#include "runtime/refusal.h"
#include "system/list.h"

/* <objc/NSObject.h> repeats this layout for subclasses. */
struct object {
    Class isa;
    atomic_size_t references;
};

extern struct class_spec object_class;
/* The methods of a class whose objects are never freed. They need no `references`. */
extern const struct method uncounted_methods[];
/* A parent with those methods. */
extern struct class_spec immortal_class;

/* The class methods of a class whose objects come only from other calls. */
extern const struct method no_alloc_methods[];

/* A method that does nothing, whatever its arguments. */
void ignore_message(id self, SEL selector);

/* copyWithZone: for an object that cannot change. */
id copy_by_retaining(id self, SEL selector);
/* init, for a class whose objects mean nothing without arguments. */
id refuse_plain_init(id self, SEL selector);

/* Consumes `object`, and keeps it for ever unless another thread was first. Returns what is kept.
 */
void *keep_first(void *_Atomic *kept, void *object);
/* Defines a class method that always gives one object of the class. */
#define SHARED_INSTANCE(name)                                                                      \
    static id name(Class self, SELECTOR)                                                           \
    {                                                                                              \
        static void *_Atomic kept;                                                                 \
        return kept ? kept : keep_first(&kept, object_new_of_class(THIS_METHOD, self));            \
    }

/* Zeroed and owned, or NULL with a message. */
void *object_new(struct call call, const struct class_spec *spec);
/* As object_new(), for a class method: `type` may be a program's subclass. */
void *object_new_of_class(struct call call, Class type);
/* Ends the dealloc of a class that a program may subclass. Other classes just call free(). */
void object_free(void *object);

/* These send the message, so they suit every object. They accept NULL. */
void *object_retain(const void *object);
void object_release(const void *object);
/* Owned. What a `copy` property keeps; an object that cannot be copied is retained. */
void *object_immutable_copy(const void *object);
NSUInteger object_hash(const void *object);
bool object_equals(const void *first, const void *second);

/* For a table that does not own its objects: fails once the last reference has gone. */
bool object_retain_unless_dead(struct object *object);
/* Fails, keeping the reference, if dropping it would destroy the object. */
bool object_release_unless_last(struct object *object);

/* `object` is NULL or a live object of any class. */
static inline bool object_is(const void *object, const struct class_spec *spec)
{
    return object && (object_getClass((id)object) == spec->runtime ||
                      class_inherits(object_getClass((id)object), spec->runtime));
}

/* As object_is(), with a refusal that names the parameter. */
bool require_class(struct call call, const void *object, const struct class_spec *spec,
                   const char *parameter);

#endif
