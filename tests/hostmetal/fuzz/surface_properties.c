/* Any tree of properties gives NULL, or a surface whose planes lie inside it. */
#include <IOSurface/IOSurface.h>

#include "input.h"

static const CFStringRef *const keys[] = {
    &kIOSurfaceWidth,
    &kIOSurfaceHeight,
    &kIOSurfacePlaneWidth,
    &kIOSurfacePlaneHeight,
    &kIOSurfacePixelFormat,
    &kIOSurfaceBytesPerElement,
    &kIOSurfaceElementWidth,
    &kIOSurfaceElementHeight,
    &kIOSurfaceBytesPerRow,
    &kIOSurfaceOffset,
    &kIOSurfaceAllocSize,
    &kIOSurfaceIsGlobal,
    &kIOSurfacePlaneInfo,
    &kIOSurfacePlaneBytesPerElement,
    &kIOSurfacePlaneElementWidth,
    &kIOSurfacePlaneElementHeight,
    &kIOSurfacePlaneBytesPerRow,
    &kIOSurfacePlaneOffset,
    &kIOSurfacePlaneSize,
};

enum {
    KEY_COUNT = sizeof(keys) / sizeof(*keys),
    NEEDED_KEYS = 4,
    MAX_DEPTH = 3
};

static CFTypeRef create_value(struct input *input, int depth);

static CFDictionaryRef create_dictionary(struct input *input, int depth)
{
    CFMutableDictionaryRef dictionary = CFDictionaryCreateMutable(
        NULL, 0, &kCFTypeDictionaryKeyCallBacks, &kCFTypeDictionaryValueCallBacks);
    for (size_t i = 0; i < NEEDED_KEYS; i++)
        CFDictionarySetValue(dictionary, *keys[i], kCFBooleanTrue);
    for (size_t left = take_byte(input) % 8; left; left--) {
        CFStringRef key = *keys[take_byte(input) % KEY_COUNT];
        CFTypeRef value = create_value(input, depth + 1);
        CFDictionarySetValue(dictionary, key, value);
        CFRelease(value);
    }
    return dictionary;
}

static CFArrayRef create_array(struct input *input, int depth)
{
    CFMutableArrayRef array = CFArrayCreateMutable(NULL, 0, &kCFTypeArrayCallBacks);
    for (size_t left = take_byte(input) % 6; left; left--) {
        CFTypeRef item = take_byte(input) < 240 ? create_dictionary(input, depth)
                                                : create_value(input, depth + 1);
        CFArrayAppendValue(array, item);
        CFRelease(item);
    }
    return array;
}

static CFTypeRef create_value(struct input *input, int depth)
{
    const uint8_t kind = depth < MAX_DEPTH ? take_byte(input) % 16 : 0;
    if (kind == 15)
        return CFRetain(CFSTR("text"));
    if (kind == 14)
        return create_dictionary(input, depth);
    if (kind >= 12)
        return create_array(input, depth);
    const size_t bits = take_size(input);
    return CFNumberCreate(
        NULL, kind == 11 ? 1 + take_byte(input) % kCFNumberCGFloatType : kCFNumberSInt64Type,
        &bits);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    CFDictionaryRef properties = create_dictionary(&(struct input){bytes, size}, 0);
    check_and_release_surface(IOSurfaceCreate(properties));
    CFRelease(properties);
    return 0;
}
