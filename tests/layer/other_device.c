/* Objects of a second Metal device. hostmetal has one, so these only claim to be another's. */
#include <objc/runtime.h>

#include "cases/rules/rule.h"
#include "support.h"

#define OTHER_REGISTRY_ID UINT64_C(0xd15c2e7e)

static id other_device;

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
    return other_device;
}

#define AS_IMP(function) ((IMP)(void (*)(void))(function))

/* Moves every object of this one's class. */
static void move_to_other_device(vkmtl_object *object)
{
    Class stand_in = objc_allocateClassPair(objc_getClass("NSObject"), "OtherDevice", 0);
    CHECK(class_addMethod(stand_in, sel_registerName("registryID"), AS_IMP(other_registry_id),
                          "Q@:"));
    objc_registerClassPair(stand_in);
    other_device = class_createInstance(stand_in, 0);
    class_replaceMethod(object_getClass(object), sel_registerName("device"),
                        AS_IMP(claim_other_device), "@@:");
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
