/* What happens when the library loads, and the list of its classes. */
#include "corevideo/pixel_buffer.h"
#include "corevideo/texture_cache.h"
#include "foundation/array.h"
#include "foundation/dictionary.h"
#include "foundation/error.h"
#include "foundation/number.h"
#include "foundation/string.h"
#include "iosurface/surface.h"
#include "metal/blit_encoder.h"
#include "metal/handle.h"
#include "metal/heap.h"
#include "metal/listener.h"
#include "runtime/autorelease.h"
#include "runtime/block_object.h"

/* Clang lists a file's protocols in a category of this class. Until it exists the runtime leaves
 * them uninitialized, and nameless. */
static struct class_spec protocol_holder_class = {
    .name = "__ObjC_Protocol_Holder_Ugly_Hack",
    .parent = &object_class,
};

/* A parent comes before its children. */
static struct class_spec *const classes[] = {
    &object_class,
    &immortal_class,
    &tracked_class,
    &autorelease_pool_class,
    &string_class,
    &constant_string_class,
    &number_class,
    &boolean_class,
    &array_class,
    &mutable_array_class,
    &dictionary_class,
    &mutable_dictionary_class,
    &error_class,
    &surface_class,
    &device_class,
    &resource_class,
    &buffer_class,
    &texture_class,
    &texture_descriptor_class,
    &heap_class,
    &heap_descriptor_class,
    &event_class,
    &shared_event_class,
    &listener_class,
    &event_handle_class,
    &texture_handle_class,
    &queue_class,
    &command_buffer_class,
    &blit_encoder_class,
    &block_class,
    &protocol_holder_class,
    &pixel_buffer_class,
    &texture_cache_class,
    &video_texture_class,
};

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
    for (size_t i = 0; i < sizeof(classes) / sizeof(*classes); i++)
        class_register(classes[i]);
    if (resume_leak_check)
        resume_leak_check();

    autorelease_init();
    block_objects_init();
    numbers_init();
    device_init();
    surface_sharing_init();
    doorbells_init();
    strands_init();
    tracking_init();
    strings_init();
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
