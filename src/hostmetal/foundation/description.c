#include "foundation/description.h"

#include "foundation/array.h"
#include "foundation/dictionary.h"
#include "foundation/string_format.h"
#include "runtime/autorelease.h"
#include "runtime/selectors.h"

HOSTMETAL_EXTERN struct string *NSStringFromClass(Class type);
HOSTMETAL_EXTERN struct string *NSStringFromSelector(SEL selector);
HOSTMETAL_EXTERN Class NSClassFromString(const struct string *name);
HOSTMETAL_EXTERN SEL NSSelectorFromString(const struct string *name);

GETTER(get_description, object, struct string *,
       autorelease(string_new_printf(THIS_METHOD, "<%s: %p>", public_class_name(self),
                                     (const void *)self)))
GETTER(get_class_description, objc_class, struct string *,
       autorelease(string_new(THIS_METHOD, self->name)))
GETTER(get_debug_description, object, id, SEND(id, self, selectors.description))

const struct category description_category = {
    .target = &object_class,
    .methods = (const struct method[]){METHOD("description", get_description),
                                       METHOD("debugDescription", get_debug_description),
                                       {0}},
    .class_methods = (const struct method[]){METHOD("description", get_class_description), {0}},
};

/* A Core Foundation collection may hold plain pointers. */
static const char *describe_item(struct call call, const struct items *items, size_t index)
{
    if (items->callbacks.release == kCFTypeArrayCallBacks.release)
        return description_text(items->values[index]);
    const struct string *address = autorelease(string_new_printf(call, "%p", items->values[index]));
    return address ? string_text(address) : "";
}

/* An array gives its items as both. */
static struct string *describe_items(struct call call, const struct items *keys,
                                     const struct items *values)
{
    const bool has_keys = keys != values;
    struct string *text = string_with_bytes(call, has_keys ? "{" : "(", 1);
    for (size_t i = 0; text && i < values->count; i++) {
        const char *const parts[] = {"\n    ", has_keys ? describe_item(call, keys, i) : "",
                                     has_keys ? " = " : "", describe_item(call, values, i),
                                     has_keys                ? ";"
                                     : i + 1 < values->count ? ","
                                                             : ""};
        for (size_t j = 0; text && j < sizeof(parts) / sizeof(*parts); j++)
            text = string_append(call, text, parts[j], strlen(parts[j])) ? text : NULL;
    }
    return text && string_append(call, text, has_keys ? "\n}" : "\n)", 2) ? text : NULL;
}

GETTER(get_array_description, array, struct string *,
       describe_items(THIS_METHOD, &self->items, &self->items))
GETTER(get_dictionary_description, dictionary, struct string *,
       describe_items(THIS_METHOD, &self->keys, &self->values))

const struct category array_description_category = {
    .target = &array_class,
    .methods = (const struct method[]){METHOD("description", get_array_description), {0}},
};

const struct category dictionary_description_category = {
    .target = &dictionary_class,
    .methods = (const struct method[]){METHOD("description", get_dictionary_description), {0}},
};

CFStringRef CFCopyDescription(CFTypeRef object)
{
    void *pool = objc_autoreleasePoolPush();
    struct string *text = object ? string_new(THIS_FUNCTION, description_text(object)) : NULL;
    objc_autoreleasePoolPop(pool);
    return (CFStringRef)text;
}

void CFShow(CFTypeRef object)
{
    void *pool = objc_autoreleasePoolPush();
    fprintf(stderr, "%s\n", description_text(object));
    objc_autoreleasePoolPop(pool);
}

struct string *NSStringFromClass(Class type)
{
    return type ? autorelease(string_new(THIS_FUNCTION, class_getName(type))) : NULL;
}

struct string *NSStringFromSelector(SEL selector)
{
    return selector ? autorelease(string_new(THIS_FUNCTION, sel_getName(selector))) : NULL;
}

Class NSClassFromString(const struct string *name)
{
    const char *text = name ? require_text(THIS_FUNCTION, name, "the name") : NULL;
    return text ? objc_lookUpClass(text) : Nil;
}

SEL NSSelectorFromString(const struct string *name)
{
    const char *text = name ? require_text(THIS_FUNCTION, name, "the name") : NULL;
    return text ? sel_registerName(text) : NULL;
}
