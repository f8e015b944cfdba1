/* GCC's runtime aborts when one of its allocations fails. So once hostmetal has loaded, nothing
 * that a C program does may make it allocate. This program supplies its allocator, and counts. */
#include <objc/message.h>
#include <stdlib.h>
#include <string.h>

#include "hostmetal/support.h"

static size_t allocations;

HOSTMETAL_EXTERN void *objc_malloc(size_t size);
HOSTMETAL_EXTERN void *objc_calloc(size_t count, size_t size);
HOSTMETAL_EXTERN void *objc_realloc(void *old, size_t size);

void *objc_malloc(size_t size)
{
    allocations++;
    return malloc(size);
}

void *objc_calloc(size_t count, size_t size)
{
    allocations++;
    return calloc(count, size);
}

void *objc_realloc(void *old, size_t size)
{
    allocations++;
    return realloc(old, size);
}

TEST(releasing_the_first_objects_of_their_classes_allocates_nothing_in_the_runtime)
{
    assert_int_not_equal(allocations, 0);
    allocations = 0;
    vkmtl_texture *texture = vkmtl_device_new_texture(device, FLAT(RGBA8, .width = 4, .height = 4));
    vkmtl_set_label(texture, "first");
    assert_true(vkmtl_is_texture(texture));
    run_blit(begin_blit());
    RELEASE(texture, vkmtl_device_new_buffer(device, 1, 0), vkmtl_device_new_shared_event(device),
            SURFACE(.width = 4, .height = 4, .bytes_per_element = 4));
    assert_int_equal(allocations, 0);
}

TEST(the_first_message_to_any_class_allocates_nothing_in_the_runtime)
{
    Class classes[512];
    const int count = objc_getClassList(classes, COUNT_OF(classes));
    SEL release = sel_registerName("release");
    int ours = 0;
    for (int i = 0; i < count; i++) {
        Class root = classes[i];
        while (class_getSuperclass(root))
            root = class_getSuperclass(root);
        if (strcmp(class_getName(root), "NSObject") != 0)
            continue;
        ours++;
        assert_true(class_respondsToSelector(classes[i], release));
        assert_true(class_respondsToSelector(object_getClass((id)classes[i]), release));
    }
    assert_true(ours > 30);
    assert_int_equal(allocations, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(releasing_the_first_objects_of_their_classes_allocates_nothing_in_the_runtime),
        CHECKED_TEST(the_first_message_to_any_class_allocates_nothing_in_the_runtime),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
