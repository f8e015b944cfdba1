#include "foundation/number.h"

#include <inttypes.h>
#include <string.h>

#include "foundation/string.h"
#include "foundation/value.h"
#include "runtime/autorelease.h"

struct number {
    struct object object;
    double real;
    int64_t integer; /* A real number's is truncated; an unsigned one's wraps. */
    bool is_real;
};

static struct number booleans[] = {{.real = 0, .integer = 0}, {.real = 1, .integer = 1}};
const CFBooleanRef kCFBooleanFalse = (CFBooleanRef)&booleans[0];
const CFBooleanRef kCFBooleanTrue = (CFBooleanRef)&booleans[1];

void numbers_init(void)
{
    booleans[0].object.isa = booleans[1].object.isa = boolean_class.runtime;
}

static struct number *set_value(struct number *number, int64_t integer, double real)
{
    if (number) {
        number->integer = integer;
        number->real = real;
    }
    return number;
}

static struct number *set_real(struct number *number, double real)
{
    if (number)
        number->is_real = true;
    return set_value(number, real >= -0x1p63 && real < 0x1p63 ? (int64_t)real : 0, real);
}

static bool is_whole(const struct number *number)
{
    return (double)number->integer == number->real;
}

bool number_get_integer(const void *object, int64_t *value)
{
    const struct number *number = object;
    if (!object_is(object, &number_class) || !is_whole(number))
        return false;
    *value = number->integer;
    return true;
}

/* The C type, and how selectors spell it at their end and at their start. */
#define INTEGER_TYPES(X)                                                                           \
    X(char, Char, char)                                                                            \
    X(unsigned char, UnsignedChar, unsignedChar)                                                   \
    X(short, Short, short)                                                                         \
    X(unsigned short, UnsignedShort, unsignedShort)                                                \
    X(int, Int, int)                                                                               \
    X(unsigned, UnsignedInt, unsignedInt)                                                          \
    X(long, Long, long)                                                                            \
    X(unsigned long, UnsignedLong, unsignedLong)                                                   \
    X(long long, LongLong, longLong)                                                               \
    X(unsigned long long, UnsignedLongLong, unsignedLongLong)                                      \
    X(NSInteger, Integer, integer)                                                                 \
    X(NSUInteger, UnsignedInteger, unsignedInteger)
#define REAL_TYPES(X) X(float, Float, float) X(double, Double, double)

#define DEFINE_METHODS(type, Name, member, filled)                                                 \
    GETTER(get_##Name, number, type, (type)self->member)                                           \
    static struct number *init_with_##Name(struct number *self, SELECTOR, type value)              \
    {                                                                                              \
        return filled;                                                                             \
    }                                                                                              \
    static struct number *with_##Name(Class self, SELECTOR, type value)                            \
    {                                                                                              \
        return autorelease(                                                                        \
            init_with_##Name(object_new(THIS_METHOD, &number_class), selector, value));            \
    }
#define DEFINE_INTEGER(type, Name, name)                                                           \
    DEFINE_METHODS(type, Name, integer, set_value(self, (int64_t)value, (double)value))
#define DEFINE_REAL(type, Name, name) DEFINE_METHODS(type, Name, real, set_real(self, value))
#define INSTANCE_ROWS(type, Name, name)                                                            \
    METHOD(#name "Value", get_##Name), METHOD("initWith" #Name ":", init_with_##Name),
#define CLASS_ROW(type, Name, name) METHOD("numberWith" #Name ":", with_##Name),

INTEGER_TYPES(DEFINE_INTEGER)
REAL_TYPES(DEFINE_REAL)

static struct number *with_bool(Class self UNUSED, SELECTOR, BOOL value)
{
    return &booleans[value != NO];
}

static struct number *init_with_bool(struct number *self, SELECTOR, BOOL value)
{
    object_release(self);
    return &booleans[value != NO];
}

static BOOL is_equal(struct number *self, SELECTOR, const struct number *other)
{
    return (BOOL)(object_is(other, &number_class) && self->integer == other->integer &&
                  self->real == other->real);
}

static struct string *description(struct number *self, SELECTOR)
{
    if (self->is_real)
        return autorelease(string_new_printf(THIS_METHOD, "%.16g", self->real));
    return autorelease(
        string_new_printf(THIS_METHOD, self->real < 0 ? "%" PRId64 : "%" PRIu64, self->integer));
}

static NSComparisonResult compare(struct number *self, SELECTOR, const struct number *other)
{
    if (!require_class(THIS_METHOD, other, &number_class, "the number"))
        return NSOrderedSame;
    if (self->real != other->real || self->is_real || other->is_real)
        return (self->real > other->real) - (self->real < other->real);
    /* Integers too close for a double to tell apart have one sign, even if they wrapped. */
    const uint64_t first = (uint64_t)self->integer, second = (uint64_t)other->integer;
    return (first > second) - (first < second);
}

static void get_sized(struct number *self, SELECTOR, void *bytes, NSUInteger size)
{
    if (REQUIRE(THIS_METHOD, bytes && size == sizeof(int64_t),
                "the value needs room for just 8 bytes"))
        memcpy(bytes, self->is_real ? (void *)&self->real : (void *)&self->integer, size);
}

static void get_value(struct number *self, SELECTOR, void *bytes)
{
    get_sized(self, selector, bytes, sizeof(int64_t));
}

static void dealloc(struct number *self, SELECTOR)
{
    object_free(self);
}

GETTER(get_bool, number, BOOL, (BOOL)(self->real != 0))
GETTER(get_nil, number, id, nil)
GETTER(get_self, number, const struct number *, self)
GETTER(get_type, number, const char *,
       self->is_real                      ? "d"
       : self->integer<0 && self->real> 0 ? "Q"
                                          : "q")

PUBLIC_CLASS(NSNumber);
struct class_spec number_class = {
    .name = "NSNumber",
    .parent = &value_class,
    .size = sizeof(struct number),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("initWithBool:", init_with_bool),
            METHOD("boolValue", get_bool),
            METHOD("isEqual:", is_equal),
            METHOD("isEqualToNumber:", is_equal),
            METHOD("hash", get_UnsignedInteger),
            METHOD("description", description),
            METHOD("stringValue", description),
            METHOD("compare:", compare),
            METHOD("init", get_self),
            METHOD("objCType", get_type),
            METHOD("getValue:", get_value),
            METHOD("getValue:size:", get_sized),
            METHOD("pointerValue", get_Long),
            METHOD("nonretainedObjectValue", get_nil),
            METHOD("isEqualToValue:", is_equal),
            METHOD("dealloc", dealloc),
            INTEGER_TYPES(INSTANCE_ROWS) REAL_TYPES(INSTANCE_ROWS){0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("numberWithBool:", with_bool),
            INTEGER_TYPES(CLASS_ROW) REAL_TYPES(CLASS_ROW){0},
        },
};

struct class_spec boolean_class = {
    .name = "HostCFBoolean",
    .parent = &number_class,
    .methods = uncounted_methods,
};

union scalar {
    int8_t i8;
    int16_t i16;
    int32_t i32;
    int64_t i64;
    float f32;
    double f64;
};

static const struct scalar_type {
    uint8_t size;
    bool is_real;
} scalar_types[] = {
    [kCFNumberSInt8Type] = {1, false},
    [kCFNumberSInt16Type] = {2, false},
    [kCFNumberSInt32Type] = {4, false},
    [kCFNumberSInt64Type] = {8, false},
    [kCFNumberFloat32Type] = {4, true},
    [kCFNumberFloat64Type] = {8, true},
    [kCFNumberCharType] = {1, false},
    [kCFNumberShortType] = {sizeof(short), false},
    [kCFNumberIntType] = {sizeof(int), false},
    [kCFNumberLongType] = {sizeof(long), false},
    [kCFNumberLongLongType] = {sizeof(long long), false},
    [kCFNumberFloatType] = {4, true},
    [kCFNumberDoubleType] = {8, true},
    [kCFNumberCFIndexType] = {sizeof(CFIndex), false},
    [kCFNumberNSIntegerType] = {sizeof(NSInteger), false},
    [kCFNumberCGFloatType] = {8, true},
};

static const struct scalar_type *checked_type(struct call call, CFNumberType type,
                                              const void *value)
{
    const bool valid = REQUIRE(call, type >= kCFNumberSInt8Type && type <= kCFNumberCGFloatType,
                               "%ld is not a CFNumberType", type) &&
                       REQUIRE(call, value, "the pointer to the value is NULL");
    return valid ? &scalar_types[type] : NULL;
}

static struct number *set_scalar(struct number *number, const struct scalar_type *type,
                                 union scalar scalar)
{
    if (type->is_real)
        return set_real(number, type->size == 4 ? scalar.f32 : scalar.f64);
    const int64_t integer = type->size == 1   ? scalar.i8
                            : type->size == 2 ? scalar.i16
                            : type->size == 4 ? scalar.i32
                                              : scalar.i64;
    return set_value(number, integer, (double)integer);
}

CFTypeID CFNumberGetTypeID(void)
{
    return class_type_id(&number_class);
}

CFNumberRef CFNumberCreate(CFAllocatorRef allocator UNUSED, CFNumberType type, const void *value)
{
    const struct scalar_type *scalar_type = checked_type(THIS_FUNCTION, type, value);
    if (!scalar_type)
        return NULL;
    union scalar scalar = {.i64 = 0};
    memcpy(&scalar, value, scalar_type->size);
    return (CFNumberRef)set_scalar(object_new(THIS_FUNCTION, &number_class), scalar_type, scalar);
}

Boolean CFNumberGetValue(CFNumberRef number, CFNumberType type, void *value)
{
    const struct number *source = (const struct number *)number;
    const struct scalar_type *scalar_type = checked_type(THIS_FUNCTION, type, value);
    if (!scalar_type || !require_class(THIS_FUNCTION, number, &number_class, "the number"))
        return false;
    /* On a little-endian machine the narrower integers are the first bytes of the widest. */
    union scalar scalar = {.i64 = source->integer};
    if (scalar_type->is_real)
        scalar = scalar_type->size == 4 ? (union scalar){.f32 = (float)source->real}
                                        : (union scalar){.f64 = source->real};
    memcpy(value, &scalar, scalar_type->size);
    struct number converted = {0};
    set_scalar(&converted, scalar_type, scalar);
    return converted.real == source->real && converted.integer == source->integer;
}

CFTypeID CFBooleanGetTypeID(void)
{
    return class_type_id(&boolean_class);
}

Boolean CFBooleanGetValue(CFBooleanRef boolean)
{
    return require_class(THIS_FUNCTION, boolean, &boolean_class, "the boolean") &&
           boolean == kCFBooleanTrue;
}
