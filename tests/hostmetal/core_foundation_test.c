/* Core Foundation, and pools, from C. */
#include <CoreFoundation/CoreFoundation.h>
#include <pthread.h>

#include "hostmetal/support.h"

TEST(a_string_counts_utf16_units_and_takes_only_valid_text)
{
    static const char text[] = "a\xC3\xA9\xE2\x82\xAC\xF0\x9F\x98\x80";
    CFStringRef string =
        CFStringCreateWithCString(kCFAllocatorDefault, text, kCFStringEncodingUTF8);
    char copy[sizeof(text)];
    assert_int_equal(CFStringGetLength(string), 5);
    assert_false(CFStringGetCString(string, copy, sizeof(copy) - 1, kCFStringEncodingUTF8));
    assert_true(CFStringGetCString(string, copy, sizeof(copy), kCFStringEncodingUTF8));
    assert_string_equal(copy, text);
    assert_null(CFStringGetCStringPtr(string, kCFStringEncodingASCII));
    static const char *const invalid[] = {
        "\x80", "\xC3", "\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF"};
    for (size_t i = 0; i < COUNT_OF(invalid); i++)
        assert_null(CFStringCreateWithCString(NULL, invalid[i], kCFStringEncodingUTF8));
    REFUSED_ZERO(CFStringCreateWithCString(NULL, "", 0x100), "CFStringCreateWithCString",
                 "only the ASCII and UTF-8");
    REFUSED_ZERO(CFStringGetLength((CFStringRef)device), "CFStringGetLength", "but is MTLDevice");
    CFRelease(string);
}

TEST(a_constant_string_is_immortal_and_equals_a_made_one)
{
    CFStringRef made = CFStringCreateWithCString(NULL, "key", kCFStringEncodingASCII);
    vkmtl_release((void *)CFSTR("key"));
    assert_ptr_equal(CFSTR("key"), CFSTR("key"));
    assert_true(CFEqual(made, CFSTR("key")));
    assert_false(CFEqual(made, CFSTR("other")));
    assert_int_equal(CFHash(made), CFHash(CFSTR("key")));
    assert_int_equal(CFGetTypeID(CFSTR("key")), CFStringGetTypeID());
    CFRelease(made);
}

TEST(a_number_converts_and_says_when_that_loses_something)
{
    CFNumberRef whole = CFNumberCreate(NULL, kCFNumberShortType, &(short){-300}),
                real = CFNumberCreate(NULL, kCFNumberFloatType, &(float){2.5f});
    int8_t narrow;
    int64_t wide;
    double precise;
    assert_true(CFNumberGetValue(whole, kCFNumberSInt64Type, &wide) && wide == -300);
    assert_false(CFNumberGetValue(whole, kCFNumberSInt8Type, &narrow));
    assert_true(CFNumberGetValue(real, kCFNumberDoubleType, &precise) && precise == 2.5);
    assert_true(!CFNumberGetValue(real, kCFNumberSInt64Type, &wide) && wide == 2);
    assert_false(CFEqual(whole, real));
    assert_int_equal(CFGetTypeID(real), CFNumberGetTypeID());
    assert_int_equal(CFGetTypeID(kCFBooleanTrue), CFBooleanGetTypeID());
    assert_true(CFBooleanGetValue(kCFBooleanTrue) && !CFBooleanGetValue(kCFBooleanFalse));
    REFUSED_ZERO(CFNumberGetValue(whole, 17, &wide), "CFNumberGetValue", "not a CFNumberType");
    REFUSED_ZERO(CFNumberGetValue(whole, kCFNumberIntType, NULL), "CFNumberGetValue", "NULL");
    CFRelease(whole);
    CFRelease(real);
}

TEST(collections_retain_what_they_hold_unless_told_not_to)
{
    vkmtl_buffer *buffer = vkmtl_device_new_buffer(device, 1, 0);
    CFMutableArrayRef array = CFArrayCreateMutable(NULL, 0, &kCFTypeArrayCallBacks);
    CFMutableDictionaryRef dictionary = CFDictionaryCreateMutable(
        NULL, 0, &kCFTypeDictionaryKeyCallBacks, &kCFTypeDictionaryValueCallBacks);
    CFDictionaryRef plain = CFDictionaryCreate(NULL, (const void *[]){&buffer},
                                               (const void *[]){buffer}, 1, NULL, NULL);
    for (size_t i = 0; i < 100; i++)
        CFArrayAppendValue(array, buffer);
    CFDictionarySetValue(dictionary, CFSTR("gone"), buffer);
    CFDictionarySetValue(dictionary, CFSTR("kept"), array);
    CFDictionarySetValue(dictionary, CFSTR("kept"), buffer);
    CFDictionaryAddValue(dictionary, CFSTR("kept"), array);
    CFDictionaryRemoveValue(dictionary, CFSTR("gone"));
    assert_int_equal(CFGetRetainCount(buffer), 102);
    assert_int_equal(CFArrayGetCount(array), 100);
    assert_int_equal(CFDictionaryGetCount(dictionary), 1);
    assert_ptr_equal(CFArrayGetValueAtIndex(array, 99), buffer);
    assert_ptr_equal(CFDictionaryGetValue(dictionary, CFSTR("kept")), buffer);
    assert_ptr_equal(CFDictionaryGetValue(plain, (const void *)&buffer), buffer);
    assert_null(CFDictionaryGetValue(dictionary, CFSTR("gone")));
    assert_int_equal(CFGetTypeID(array), CFArrayGetTypeID());
    assert_int_equal(CFGetTypeID(dictionary), CFDictionaryGetTypeID());

    REFUSED_ZERO(CFArrayGetValueAtIndex(array, -1), "CFArrayGetValueAtIndex",
                 "index -1 is outside");
    REFUSED_ZERO(CFArrayCreate(NULL, (const void *[]){buffer}, -1, NULL), "CFArrayCreate",
                 "not -1");
    REFUSED_ZERO(CFArrayCreate(NULL, (const void *[]){buffer, NULL}, 2, &kCFTypeArrayCallBacks),
                 "CFArrayCreate", "item 1 is nil");
    REFUSED_ZERO(CFArrayGetCount((CFArrayRef)plain), "CFArrayGetCount", "but is NSDictionary");
    REFUSED(CFDictionarySetValue((CFMutableDictionaryRef)plain, buffer, buffer),
            "CFDictionarySetValue", "NSMutableDictionary");
    REFUSED(CFDictionarySetValue(dictionary, buffer, NULL), "CFDictionarySetValue",
            "a value is nil");
    REFUSED(CFRelease(NULL), "CFRelease", "NULL");
    RELEASE(array, dictionary, (void *)plain);
    assert_int_equal(CFGetRetainCount(buffer), 1);
    CFRelease(buffer);
}

static void *autorelease_many(void *object)
{
    for (size_t i = 0; i < 100; i++)
        CFAutorelease(CFRetain(object));
    return NULL;
}

TEST(a_pool_releases_its_own_and_inner_pools_and_so_does_the_end_of_a_thread)
{
    vkmtl_buffer *buffer = vkmtl_device_new_buffer(device, 1, 0);
    vkmtl_autorelease_pool *outer = vkmtl_autorelease_pool_push();
    autorelease_many(buffer);
    vkmtl_autorelease_pool *middle = vkmtl_autorelease_pool_push();
    autorelease_many(buffer);
    vkmtl_autorelease_pool_push();
    autorelease_many(buffer);
    vkmtl_autorelease_pool_pop(middle);
    assert_int_equal(vkmtl_retain_count(buffer), 101);
    vkmtl_autorelease_pool_pop(outer);
    pthread_t thread;
    pthread_create(&thread, NULL, autorelease_many, buffer);
    pthread_join(thread, NULL);
    assert_int_equal(vkmtl_retain_count(buffer), 1);
    vkmtl_release(buffer);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(a_string_counts_utf16_units_and_takes_only_valid_text),
        CHECKED_TEST(a_constant_string_is_immortal_and_equals_a_made_one),
        CHECKED_TEST(a_number_converts_and_says_when_that_loses_something),
        CHECKED_TEST(collections_retain_what_they_hold_unless_told_not_to),
        CHECKED_TEST(a_pool_releases_its_own_and_inner_pools_and_so_does_the_end_of_a_thread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
