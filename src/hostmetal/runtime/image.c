#include "runtime/image.h"

#include <dlfcn.h>
#include <objc/hostmetal_image.h>
#include <stdio.h>
#include <string.h>

#include "runtime/object.h"
#include "system/leak_check.h"
#include "system/numbers.h"

struct apple_methods {
    uint32_t row_size, count;
    struct {
        const char *name, *types;
        IMP function;
    } at[];
};

struct apple_variables {
    uint32_t row_size, count;
    struct apple_variable {
        uint32_t *offset; /* NULL for a bit-field with no name. */
        const char *name, *type;
        uint32_t log2_alignment, size;
    } at[];
};

struct apple_protocols {
    size_t count;
    struct apple_protocol *at[];
};

struct apple_protocol {
    Protocol *runtime; /* The compiler leaves this NULL. */
    const char *name;
    const struct apple_protocols *parents;
};

struct apple_description {
    uint32_t flags, instance_start, instance_size;
    const uint8_t *strong_layout;
    const char *name;
    const struct apple_methods *methods;
    const struct apple_protocols *protocols;
    const struct apple_variables *variables;
};

struct apple_category {
    const char *name;
    struct apple_class *target;
    const struct apple_methods *methods, *class_methods;
    const struct apple_protocols *protocols;
};

enum {
    DESCRIBES_METACLASS = 1,
    NAME_CAPACITY = 256
};

#define SECTION_INDEX(name) SECTION_##name,
enum section {
    HOSTMETAL_EACH_SECTION(SECTION_INDEX)
};

/* The compiler puts its address where our classes have `our_name`. */
HOSTMETAL_EXTERN char empty_cache[16] __asm__("_objc_empty_cache");
char empty_cache[16];

static Class protocol_class;

void images_init(void)
{
    protocol_class = objc_lookUpClass("Protocol");
    if (protocol_class)
        class_add_rows(protocol_class, uncounted_methods);
    Class gnu_root = objc_lookUpClass("Object");
    if (gnu_root)
        class_add_rows(gnu_root->meta, uncounted_methods);
}

static Protocol *load_protocol(struct apple_protocol *protocol)
{
    if (!protocol->runtime)
        protocol->runtime = objc_getProtocol(protocol->name);
    if (protocol->runtime)
        return protocol->runtime;
    const size_t count = protocol->parents ? protocol->parents->count : 0;
    struct gnu_protocols *parents = objc_calloc(1, sizeof(*parents) + count * sizeof(*parents->at));
    for (; parents->count < count; parents->count++)
        parents->at[parents->count] =
            (struct gnu_protocol *)load_protocol(protocol->parents->at[parents->count]);
    struct gnu_protocol *made = objc_calloc(1, sizeof(*made));
    *made =
        (struct gnu_protocol){.isa = protocol_class, .name = protocol->name, .parents = parents};
    gnu_add_protocol(made->name, made);
    protocol->runtime = (Protocol *)made;
    classes_adopt(protocol->runtime);
    return protocol->runtime;
}

static void add_methods(Class type, const struct apple_methods *source)
{
    if (!source)
        return;
    struct gnu_methods *methods = methods_new(source->count);
    for (uint32_t i = 0; i < source->count; i++)
        methods->at[methods->count++] = (struct objc_method){
            sel_registerName(source->at[i].name), source->at[i].types, source->at[i].function};
    class_add_methods(type, methods);
}

static void extend(Class type, const struct apple_category *category)
{
    add_methods(type, category->methods);
    add_methods(type->meta, category->class_methods);
    for (size_t i = 0; category->protocols && i < category->protocols->count; i++)
        class_addProtocol(type, load_protocol(category->protocols->at[i]));
}

/* How far the instance variables must move, where the parent is larger than its header shows. */
static size_t slide_of(const struct apple_description *description, Class parent)
{
    const size_t inherited = class_getInstanceSize(parent);
    size_t alignment = sizeof(void *);
    for (uint32_t i = 0; description->variables && i < description->variables->count; i++)
        alignment = larger(alignment, (size_t)1 << description->variables->at[i].log2_alignment);
    return inherited > description->instance_start
               ? round_up(inherited - description->instance_start, alignment)
               : 0;
}

static struct gnu_variables *load_variables(const struct apple_variables *source, size_t slide)
{
    if (!source)
        return NULL;
    struct gnu_variables *variables =
        objc_calloc(1, sizeof(*variables) + source->count * sizeof(*variables->at));
    for (const struct apple_variable *at = source->at; at != source->at + source->count; at++) {
        if (!at->offset)
            continue;
        /* An offset that cannot slide is in read-only memory. */
        if (slide)
            *at->offset += (uint32_t)slide;
        variables->at[variables->count++] =
            (struct gnu_variable){at->name, at->type, (int)*at->offset};
    }
    return variables;
}

/* As on a Mac, each of two libraries that define one name keeps its own class. */
static Class create_with_free_name(Class parent, const char *name, size_t size)
{
    Class type = class_create(parent, name, size);
    for (unsigned number = 2; !type; number++) {
        char numbered[NAME_CAPACITY];
        snprintf(numbered, sizeof(numbered), "%.200s (%u)", name, number);
        type = class_create(parent, numbered, size);
        if (type)
            fprintf(stderr, "hostmetal: class %s is defined twice; the later is %s\n", name,
                    numbered);
    }
    return type;
}

static void load_class(struct apple_class *type)
{
    const struct apple_description *description = type->description;
    Class parent = image_class(type->parent);
    const size_t slide = slide_of(description, parent);
    Class made =
        create_with_free_name(parent, description->name, description->instance_size + slide);
    made->variables = load_variables(description->variables, slide);
    extend(made, &(struct apple_category){.methods = description->methods,
                                          .class_methods = type->meta->description->methods,
                                          .protocols = description->protocols});
    type->meta->runtime = made->meta;
    type->runtime = made;
}

Class image_class(struct apple_class *type)
{
    if (!type)
        return Nil;
    if (!type->description)
        return type->meta ? objc_lookUpClass(type->our_name) : objc_getMetaClass(type->our_name);
    if (!type->runtime && type->description->flags & DESCRIBES_METACLASS)
        return objc_getMetaClass(type->description->name);
    if (!type->runtime)
        load_class(type);
    return type->runtime;
}

/* Unlike a message, +load is not inherited, and a category's does not replace its class's. */
static void call_load(Class type, const struct apple_methods *methods)
{
    for (uint32_t i = 0; type && methods && i < methods->count; i++) {
        if (strcmp(methods->at[i].name, "load") == 0)
            ((void (*)(Class, SEL))methods->at[i].function)(type, sel_registerName("load"));
    }
}

static void call_load_once(struct apple_class *type)
{
    if (!type || type->our_name != empty_cache)
        return;
    type->our_name = NULL;
    call_load_once(type->parent);
    call_load(type->runtime, type->meta->description->methods);
}

/* The runtime keeps pointers into the image for ever, so dlclose() must leave it. */
static void pin_image(const void *address)
{
    Dl_info image;
    if (dladdr(address, &image) &&
        !dlopen(image.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE))
        dlerror(); /* The program itself, which stays anyway. */
}

/* clang-format off */
#define FOR_EACH_IN(name)                                                                          \
    for (void **at = sections[SECTION_##name].start; at != sections[SECTION_##name].end; at++)

static void link_image(const struct hostmetal_section *sections)
{
    FOR_EACH_IN (selrefs)
        *at = (void *)sel_registerName(*at);
    FOR_EACH_IN (protolist)
        load_protocol(*at);
    FOR_EACH_IN (protorefs)
        *at = load_protocol(*at);
    FOR_EACH_IN (classlist)
        image_class(*at);
    FOR_EACH_IN (classrefs)
        *at = image_class(*at);
    FOR_EACH_IN (superrefs)
        *at = image_class(*at);
    FOR_EACH_IN (catlist) {
        const struct apple_category *category = *at;
        if (category->target)
            extend(image_class(category->target), category);
    }
}

void hostmetal_load_image(const struct hostmetal_section *sections)
{
    pin_image(sections);
    objc_mutex_lock(gnu_lock);
    leak_check_pause();
    link_image(sections);
    leak_check_resume();
    objc_mutex_unlock(gnu_lock);

    void *pool = objc_autoreleasePoolPush();
    FOR_EACH_IN (nlclslist)
        call_load_once(*at);
    FOR_EACH_IN (nlcatlist) {
        const struct apple_category *category = *at;
        call_load(image_class(category->target), category->class_methods);
    }
    objc_autoreleasePoolPop(pool);
}
/* clang-format on */
