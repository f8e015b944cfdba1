/* Objects of a second Metal device. hostmetal has one, so these only claim to be another's. */
#include <objc/runtime.h>

#include "cases/rules/rule.h"
#include "support.h"

#define OTHER_REGISTRY_ID UINT64_C(0xd15c2e7e)

/* To the runtime, an object is anything that starts with its class. */
static Class other_device[1];

static uint64_t other_registry_id(id self, SEL selector)
{
    (void)self;
    (void)selector;
    return OTHER_REGISTRY_ID;
}

static id claim_other_device(id self, SEL selector)
{
    (void)self;
    (void)selector;
    return (id)other_device;
}

static Class subclass_with(Class parent, const char *selector, void (*method)(void),
                           const char *encoding)
{
    Class subclass = objc_allocateClassPair(parent, text_of("With_%s", selector), 0);
    CHECK(class_addMethod(subclass, sel_registerName(selector), (IMP)method, encoding));
    objc_registerClassPair(subclass);
    return subclass;
}

static void move_to_other_device(vkmtl_object *object)
{
    *other_device = subclass_with(objc_getClass("NSObject"), "registryID",
                                  (void (*)(void))other_registry_id, "Q@:");
    *(Class *)object =
        subclass_with(object_getClass(object), "device", (void (*)(void))claim_other_device, "@@:");
}

RULE(a_buffer_of_another_metal_device_is_refused, "VkImportMemoryMetalHandleInfoEXT-handle-10409")
{
    vkmtl_buffer *buffer = KEEP(vkmtl_device_new_buffer(metal_device(), SUBJECT_BYTES, 0));
    if (broken)
        move_to_other_device(buffer);
    struct subject subject;
    CHECK_RESULT(subject_try_create(CONTEXT(), SUBJECT_MEMORY,
                                    IMPORT_HANDLE(HANDLE_TYPE(BUFFER), buffer, NULL), NULL,
                                    &subject),
                 HANDLE_RESULT(broken));
    if (broken)
        EXPECT_MESSAGE_TEXT("10409", "0xd15c2e7e");
}
