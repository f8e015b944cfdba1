#include "coregraphics/color_space.h"

#include "foundation/string.h"
#include "runtime/framework.h"

#define SPACES(X)                                                                                  \
    X(SRGB)                                                                                        \
    X(LinearSRGB)                                                                                  \
    X(ExtendedSRGB)                                                                                \
    X(ExtendedLinearSRGB)                                                                          \
    X(DisplayP3)                                                                                   \
    X(ExtendedDisplayP3)                                                                           \
    X(LinearDisplayP3)                                                                             \
    X(ExtendedLinearDisplayP3)                                                                     \
    X(DisplayP3_PQ)                                                                                \
    X(DisplayP3_HLG)                                                                               \
    X(DCIP3)                                                                                       \
    X(AdobeRGB1998)                                                                                \
    X(GenericRGBLinear)                                                                            \
    X(ITUR_709)                                                                                    \
    X(ITUR_2020)                                                                                   \
    X(ExtendedITUR_2020)                                                                           \
    X(LinearITUR_2020)                                                                             \
    X(ExtendedLinearITUR_2020)                                                                     \
    X(ITUR_2100_PQ)                                                                                \
    X(ITUR_2100_HLG)

#define DEFINE_NAME(name) STRING_CONSTANT(CFStringRef, kCGColorSpace##name, "kCGColorSpace" #name);
#define NAME_ADDRESS(name) &kCGColorSpace##name,
SPACES(DEFINE_NAME)

struct CGColorSpace {
    struct object object;
    CFStringRef name; /* A constant. */
};

static BOOL is_equal(CGColorSpaceRef self, SELECTOR, CGColorSpaceRef other)
{
    return (BOOL)(object_is(other, &color_space_class) && other->name == self->name);
}

GETTER(get_hash, CGColorSpace, NSUInteger, (NSUInteger)self->name)

struct class_spec color_space_class = {
    .name = "HostCGColorSpace",
    .parent = &object_class,
    .size = sizeof(struct CGColorSpace),
    .methods =
        (const struct method[]){
            METHOD("isEqual:", is_equal),
            METHOD("hash", get_hash),
            {0},
        },
};

FRAMEWORK(coregraphics, .level = LEVEL_ABOVE_METAL, .classes = CLASSES(&color_space_class));

CFTypeID CGColorSpaceGetTypeID(void)
{
    return class_type_id(&color_space_class);
}

static CGColorSpaceRef space_new(struct call call, CFStringRef name)
{
    CGColorSpaceRef space = name ? object_new(call, &color_space_class) : NULL;
    if (space)
        space->name = name;
    return space;
}

CGColorSpaceRef CGColorSpaceCreateWithName(CFStringRef name)
{
    static const CFStringRef *const names[] = {SPACES(NAME_ADDRESS)};
    for (size_t i = 0; i < sizeof(names) / sizeof(*names); i++) {
        if (object_equals(*names[i], name))
            return space_new(THIS_FUNCTION, *names[i]);
    }
    return NULL;
}

CGColorSpaceRef CGColorSpaceCreateDeviceRGB(void)
{
    return space_new(THIS_FUNCTION, CFSTR("kCGColorSpaceDeviceRGB"));
}

CFStringRef CGColorSpaceGetName(CGColorSpaceRef space)
{
    return space && require_class(THIS_FUNCTION, space, &color_space_class, "the space")
               ? space->name
               : NULL;
}

CFStringRef CGColorSpaceCopyName(CGColorSpaceRef space)
{
    return object_retain(CGColorSpaceGetName(space));
}

CGColorSpaceRef CGColorSpaceRetain(CGColorSpaceRef space)
{
    return object_retain(space);
}

void CGColorSpaceRelease(CGColorSpaceRef space)
{
    object_release(space);
}
