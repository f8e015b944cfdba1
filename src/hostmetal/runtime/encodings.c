/* The types of our methods, for bindings that check them. They come from the headers at the first
 * question, so the tables of methods need not repeat them, and loading costs nothing. */
#include <string.h>

#include "runtime/object.h"

/* For each method, these strings: its class or protocol, - or + and its selector, the encodings of
 * its result and its parameters, and an empty one. A build without clang lacks it. */
extern const char declared_methods[] __attribute__((weak, visibility("hidden")));

static const char *next_string(const char *at)
{
    return at + strlen(at) + 1;
}

static bool answers_to(const struct class_spec *spec, const char *name)
{
    for (size_t i = 0; i < PROTOCOL_CAPACITY && spec->protocols[i]; i++) {
        if (strcmp(spec->protocols[i], name) == 0)
            return true;
    }
    return strcmp(spec->name, name) == 0;
}

/* A method may lie in a parent of the classes that declare it. */
static bool is_declared_beneath(Class type, const char *owner)
{
    const struct class_spec *spec = class_spec_of(type);
    bool is_declared = spec && answers_to(spec, owner);
    for (Class child = type->first_child; child && !is_declared; child = child->next_sibling)
        is_declared = is_declared_beneath(child, owner);
    return is_declared;
}

/* Its result's encoding. Without a declaration in the class itself, any of that selector serves. */
static const char *find_declaration(Class type, SEL selector)
{
    const char *found = NULL;
    for (const char *at = declared_methods; at && *at; at++) {
        const char *owner = at, *name = next_string(at);
        if ((*name == '+') == class_isMetaClass(type) &&
            strcmp(name + 1, sel_getName(selector)) == 0) {
            if (answers_to(class_spec_of(type), owner))
                return next_string(name);
            if (!found || is_declared_beneath(type, owner))
                found = next_string(name);
        }
        while (*at)
            at = next_string(at);
    }
    return found;
}

static const char *spell(const char *result)
{
    const char *end = result;
    while (*end)
        end = next_string(end);
    char *encoding = objc_calloc(1, (size_t)(end - result) + sizeof("@:"));
    char *out = stpcpy(stpcpy(encoding, result), "@:");
    for (const char *at = next_string(result); *at; at = next_string(at))
        out = stpcpy(out, at);
    return encoding;
}

/* Takes the place of GCC's function. */
const char *method_getTypeEncoding(Method method)
{
    if (!method)
        return NULL;
    objc_mutex_lock(gnu_lock);
    Class owner = method->types == unknown_types ? method_owner(object_class.runtime, method) : Nil;
    const char *declaration = owner ? find_declaration(owner, method->selector) : NULL;
    if (declaration)
        method->types = spell(declaration);
    const char *types = method->types;
    objc_mutex_unlock(gnu_lock);
    return types;
}
