#include "runtime/class.h"

#include <stdio.h>
#include <string.h>

enum {
    CLASS_CAPACITY = 256,
    DERIVED_CAPACITY = 4
};

/* A class of ours, and its metaclass, keep their index here as their version. */
static const struct class_spec *registered[CLASS_CAPACITY];
static long registered_count;

const char unknown_types[] = "?@:";

static void link_child(Class parent, Class child)
{
    child->parent = parent;
    child->next_sibling = parent->first_child;
    parent->first_child = child;
}

/* A class answers to its root's instance methods. The runtime arranges that by copying them, which
 * misses those that come later, and puts the metaclass beneath its own class Object. */
static void put_metaclass_beneath_root(Class root)
{
    Class *link = &root->meta->parent->first_child;
    while (*link != root->meta)
        link = &(*link)->next_sibling;
    *link = root->meta->next_sibling;
    link_child(root, root->meta);
}

Class class_create(Class parent, const char *name, size_t instance_size)
{
    Class type = objc_allocateClassPair(parent, name, 0);
    if (!type)
        return Nil;
    if ((long)instance_size > type->instance_size)
        type->instance_size = (long)instance_size;
    objc_mutex_lock(gnu_lock);
    objc_registerClassPair(type);
    if (!parent)
        put_metaclass_beneath_root(type);
    objc_mutex_unlock(gnu_lock);
    return type;
}

struct gnu_methods *methods_new(size_t capacity)
{
    return objc_calloc(1, sizeof(struct gnu_methods) + capacity * sizeof(struct objc_method));
}

void class_add_methods(Class type, struct gnu_methods *methods)
{
    objc_mutex_lock(gnu_lock);
    methods->next = type->methods;
    type->methods = methods;
    gnu_update_tables(type);
    objc_mutex_unlock(gnu_lock);
}

struct objc_method *class_own_method(Class type, SEL selector)
{
    for (struct gnu_methods *list = type->methods; list; list = list->next) {
        for (int i = 0; i < list->count; i++) {
            if (sel_isEqual(list->at[i].selector, selector))
                return &list->at[i];
        }
    }
    return NULL;
}

Class method_owner(Class root, const struct objc_method *method)
{
    Class owner = class_own_method(root, method->selector) == method ? root : Nil;
    for (Class child = root->first_child; child && !owner; child = child->next_sibling)
        owner = method_owner(child, method);
    return owner;
}

void class_add_rows(Class type, const struct method *rows)
{
    size_t count = 0;
    while (rows && rows[count].selector)
        count++;
    if (!count)
        return;
    struct gnu_methods *methods = methods_new(count);
    for (; rows->selector; rows++)
        methods->at[methods->count++] =
            (struct objc_method){sel_registerName(rows->selector), unknown_types, rows->function};
    class_add_methods(type, methods);
}

void category_attach(const struct category *category)
{
    Class type = category->target->runtime;
    if (!type)
        return;
    class_add_rows(type, category->methods);
    class_add_rows(type->meta, category->class_methods);
}

void class_register(struct class_spec *spec)
{
    if (spec->runtime)
        return;
    if (spec->parent)
        class_register(spec->parent);
    if (registered_count < CLASS_CAPACITY)
        spec->runtime =
            class_create(spec->parent ? spec->parent->runtime : Nil, spec->name, spec->size);
    if (!spec->runtime) {
        fprintf(stderr, "hostmetal: cannot define %s: is another Foundation loaded?\n", spec->name);
        return;
    }
    spec->runtime->version = spec->runtime->meta->version = registered_count;
    registered[registered_count++] = spec;
    category_attach(&(struct category){spec, spec->methods, spec->class_methods});
}

static void build_tables(Class type)
{
    SEL any = sel_registerName("class");
    class_respondsToSelector(type, any);
    class_respondsToSelector(type->meta, any);
}

void classes_prepare(void)
{
    for (long i = 0; i < registered_count; i++)
        build_tables(registered[i]->runtime);
}

static void derive(Class parent, Class child, Class meta)
{
    *child = (struct objc_class){.meta = meta,
                                 .name = parent->name,
                                 .flags = parent->flags,
                                 .instance_size = parent->instance_size,
                                 .dispatch_table = gnu_unbuilt_table};
    /* As a child it gets the methods of categories that come later. */
    link_child(parent, child);
}

void class_derive_at(const struct class_spec *spec, Class storage)
{
    static struct objc_class metaclasses[DERIVED_CAPACITY];
    static size_t count;
    if (!spec->runtime || storage->meta)
        return;
    Class meta = &metaclasses[count++];
    objc_mutex_lock(gnu_lock);
    derive(spec->runtime->meta, meta, spec->runtime->meta->meta);
    derive(spec->runtime, storage, meta);
    objc_mutex_unlock(gnu_lock);
    build_tables(storage);
}

void classes_adopt(Protocol *protocol)
{
    for (long i = 0; i < registered_count; i++) {
        const char *const *names = registered[i]->protocols;
        for (size_t j = 0; j < PROTOCOL_CAPACITY && names[j]; j++) {
            if (strcmp(names[j], protocol_getName(protocol)) == 0)
                class_addProtocol(registered[i]->runtime, protocol);
        }
    }
}

bool class_inherits(Class type, Class ancestor)
{
    while (type && type != ancestor)
        type = class_getSuperclass(type);
    return type;
}

const struct class_spec *class_spec_of(Class type)
{
    for (; type; type = class_getSuperclass(type)) {
        if (type->version < 0 || type->version >= registered_count)
            continue;
        const struct class_spec *spec = registered[type->version];
        if (spec->runtime == type || spec->runtime->meta == type)
            return spec;
    }
    return NULL;
}

CFTypeID class_type_id(const struct class_spec *spec)
{
    while (spec && spec->has_parents_type_id)
        spec = spec->parent;
    return (CFTypeID)spec;
}
