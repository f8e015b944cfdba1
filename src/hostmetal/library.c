/* What happens when the library loads. */
#include "foundation/array.h"
#include "foundation/dictionary.h"
#include "foundation/string.h"
#include "runtime/autorelease.h"
#include "runtime/block_object.h"
#include "runtime/framework.h"

/* Clang lists a file's protocols in a category of this class. Until it exists the runtime leaves
 * them uninitialized, and nameless. */
static struct class_spec protocol_holder_class = {
    .name = "__ObjC_Protocol_Holder_Ugly_Hack",
    .parent = &object_class,
};

static void init(void)
{
    autorelease_init();
    block_objects_init();
}

FRAMEWORK(runtime, .level = LEVEL_RUNTIME, .init = init,
          .classes = CLASSES(&object_class, &immortal_class, &autorelease_pool_class, &block_class,
                             &protocol_holder_class));

/* The linker gathers every FRAMEWORK between these two. */
extern const struct framework *first_framework[] __asm__("__start_hostmetal_frameworks");
extern const struct framework *end_of_frameworks[] __asm__("__stop_hostmetal_frameworks");

/* Both belong to GCC's runtime. */
extern void objc_thread_add(void);
extern IMP (*find_forwarder)(id receiver, SEL selector) __asm__("__objc_msg_forward2");

/* Present only in a program that is built with a leak checker. */
extern void pause_leak_check(void) __asm__("__lsan_disable") __attribute__((weak));
extern void resume_leak_check(void) __asm__("__lsan_enable") __attribute__((weak));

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

__attribute__((constructor)) static void load(void)
{
    /* A runtime that believes in one thread frees dispatch tables while other threads read them. */
    objc_thread_add();
    if (!find_forwarder)
        find_forwarder = refuse_unknown_selector;

    /* The runtime loses some memory for each method, which is no fault of the program's. */
    if (pause_leak_check)
        pause_leak_check();
    objects_init();
    for (const struct framework **at = first_framework; at != end_of_frameworks; at++) {
        for (struct class_spec *const *spec = (*at)->classes; spec && *spec; spec++)
            class_register(*spec);
    }
    if (resume_leak_check)
        resume_leak_check();

    for (int level = LEVEL_ABOVE_METAL; level >= LEVEL_RUNTIME; level--) {
        for (const struct framework **at = first_framework; at != end_of_frameworks; at++) {
            if ((int)(*at)->level == level && (*at)->init)
                (*at)->init();
        }
    }
}

CFTypeID CFGetTypeID(CFTypeRef object)
{
    if (!REQUIRE(THIS_FUNCTION, object, "the object is NULL"))
        return 0;
    /* A mutable or constant variant has its parent's type. */
    const struct class_spec *spec = class_spec_of(object_getClass((id)object));
    if (spec == &constant_string_class || spec == &mutable_array_class ||
        spec == &mutable_dictionary_class)
        spec = spec->parent;
    return class_type_id(spec);
}
