#include "foundation/string.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "foundation/utf8.h"
#include "runtime/autorelease.h"
#include "system/fork.h"

struct string {
    struct object object;
    char *text; /* May be NULL when empty. */
    size_t size, capacity;
};

/* The layout of clang's built-in CFSTR, which metal-cpp's MTLSTR uses. */
struct builtin_string {
    Class isa;
    int flags;
    const void *units; /* ASCII, or else UTF-16. */
    long length;
};

enum {
    BUILTIN_IS_UTF16 = 0x10
};

HOSTMETAL_EXTERN struct objc_class builtin_class __asm__("__CFConstantStringClassReference");
struct objc_class builtin_class;

/* One use of CFSTR. */
struct interned {
    struct constant_string string;
    struct interned *next;
    char text[];
};

static pthread_mutex_t interned_lock = PTHREAD_MUTEX_INITIALIZER;
static struct interned *interned_strings;

/* The linker gathers every STRING_CONSTANT between these two. */
extern struct constant_string first_constant[] __asm__("__start_hostmetal_strings");
extern struct constant_string end_of_constants[] __asm__("__stop_hostmetal_strings");

void strings_init(void)
{
    for (struct constant_string *string = first_constant; string != end_of_constants; string++)
        string->isa = constant_string_class.runtime;
    class_derive_at(&constant_string_class, &builtin_class);
    hold_across_fork(&interned_lock, NULL);
}

/* The constant has no room for its UTF-8 form, so that is interned. */
static const char *utf16_text(const uint16_t *units, size_t length)
{
    char *text = allocate(THIS_FUNCTION, 3 * length + 1), *out = text;
    for (size_t i = 0; text && i < length; i++) {
        uint32_t code = units[i];
        if (code >> 10 == 0xD800 >> 10 && i + 1 < length)
            code = 0x10000 + ((code & 0x3FF) << 10 | (units[++i] & 0x3FF));
        out = utf8_put(out, code);
    }
    const void *interned = text ? __CFStringMakeConstantString(text) : NULL;
    free(text);
    return interned ? ((const struct constant_string *)interned)->text : "";
}

const char *string_text(const struct string *string)
{
    const void *object = string;
    if (object_getClass((id)object) == constant_string_class.runtime)
        return ((const struct constant_string *)object)->text;
    if (object_getClass((id)object) == &builtin_class) {
        const struct builtin_string *builtin = object;
        return builtin->flags & BUILTIN_IS_UTF16
                   ? utf16_text(builtin->units, (size_t)builtin->length)
                   : builtin->units;
    }
    return string->text ? string->text : "";
}

const char *string_lend_text(struct call call, const struct string *string)
{
    if (object_is(string, &mutable_string_class))
        string = autorelease(string_new(call, string_text(string)));
    return string ? string_text(string) : NULL;
}

const char *require_text(struct call call, const void *object, const char *parameter)
{
    return require_class(call, object, &string_class, parameter) ? string_text(object) : NULL;
}

bool text_suits(struct call call, const char *text, size_t size, NSUInteger encoding)
{
    if (encoding == NSASCIIStringEncoding || encoding == kCFStringEncodingASCII)
        return utf16_length(text, size) == (ptrdiff_t)size;
    return REQUIRE(call, encoding == NSUTF8StringEncoding || encoding == kCFStringEncodingUTF8,
                   "hostmetal has only the ASCII and UTF-8 encodings, not 0x%lx", encoding) &&
           utf16_length(text, size) >= 0;
}

bool string_append(struct call call, struct string *string, const char *bytes, size_t size)
{
    /* The old text goes last, as the new bytes may be in it. */
    char *old = NULL;
    if (string->size + size >= string->capacity) {
        const size_t capacity = 2 * string->size + size + 1;
        char *room = allocate(call, capacity);
        if (!room)
            return false;
        old = string->text;
        string->text = old ? memcpy(room, old, string->size) : room;
        string->capacity = capacity;
    }
    memmove(string->text + string->size, bytes, size);
    string->text[string->size += size] = '\0';
    free(old);
    return true;
}

struct string *string_fill(struct call call, struct string *string, const char *bytes, size_t size,
                           NSUInteger encoding)
{
    /* Programs pass whole arrays, with the zeros after the text. */
    while (string && bytes && size && !bytes[size - 1])
        size--;
    if (string && REQUIRE(call, bytes, "the text is NULL") &&
        text_suits(call, bytes, size, encoding) &&
        REQUIRE(call, !memchr(bytes, 0, size), "hostmetal's strings cannot hold a zero byte") &&
        string_append(call, string, bytes, size))
        return string;
    object_release(string);
    return NULL;
}

static struct string *fill(struct call call, struct string *string, const char *text,
                           NSUInteger encoding)
{
    return string_fill(call, string, text, text ? strlen(text) : 0, encoding);
}

struct string *string_blank(struct call call, Class type)
{
    return object_new(call,
                      type == mutable_string_class.runtime ? &mutable_string_class : &string_class);
}

struct string *string_new(struct call call, const char *text)
{
    return fill(call, object_new(call, &string_class), text, NSUTF8StringEncoding);
}

struct string *string_with_bytes(struct call call, const char *bytes, size_t size)
{
    return autorelease(
        string_fill(call, object_new(call, &string_class), bytes, size, NSUTF8StringEncoding));
}

struct string *string_joining(struct call call, const char *first, const char *second,
                              const char *third)
{
    struct string *string = string_with_bytes(call, first, strlen(first));
    return string && string_append(call, string, second, strlen(second)) &&
                   string_append(call, string, third, strlen(third)) &&
                   utf16_length(string->text, string->size) >= 0
               ? string
               : NULL;
}

struct string *string_new_printf(struct call call, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);
    return string_new(call, text);
}

static struct string *init_with_c_string(struct string *self, SELECTOR, const char *text,
                                         NSStringEncoding encoding)
{
    return fill(THIS_METHOD, self, text, encoding);
}

static struct string *init_with_utf8(struct string *self, SELECTOR, const char *text)
{
    return fill(THIS_METHOD, self, text, NSUTF8StringEncoding);
}

static struct string *init_with_bytes(struct string *self, SELECTOR, const char *bytes,
                                      NSUInteger size, NSStringEncoding encoding)
{
    return string_fill(THIS_METHOD, self, size ? bytes : "", size, encoding);
}

static struct string *init_without_copy(struct string *self, SELECTOR, char *bytes, NSUInteger size,
                                        NSStringEncoding encoding, BOOL frees)
{
    self = init_with_bytes(self, selector, bytes, size, encoding);
    if (self && frees)
        free(bytes);
    return self;
}

static struct string *init_with_string(struct string *self, SELECTOR, const struct string *other)
{
    const char *text = require_text(THIS_METHOD, other, "the string");
    if (!text)
        object_release(self);
    return text ? init_with_utf8(self, selector, text) : NULL;
}

static struct string *with_c_string(Class self, SELECTOR, const char *text,
                                    NSStringEncoding encoding)
{
    return autorelease(fill(THIS_METHOD, string_blank(THIS_METHOD, self), text, encoding));
}

static struct string *with_utf8(Class self, SELECTOR, const char *text)
{
    return with_c_string(self, selector, text, NSUTF8StringEncoding);
}

static struct string *with_string(Class self, SELECTOR, const struct string *other)
{
    const char *text = require_text(THIS_METHOD, other, "the string");
    return text ? with_utf8(self, selector, text) : NULL;
}

static const char *checked_text(struct call call, const void *string, NSUInteger encoding)
{
    const char *text = require_text(call, string, "the string");
    return text && text_suits(call, text, strlen(text), encoding) ? text : NULL;
}

static const char *c_string(struct string *self, SELECTOR, NSStringEncoding encoding)
{
    return checked_text(THIS_METHOD, self, encoding) ? string_lend_text(THIS_METHOD, self) : NULL;
}

static NSUInteger size_in(struct string *self, SELECTOR, NSStringEncoding encoding)
{
    const char *text = checked_text(THIS_METHOD, self, encoding);
    return text ? strlen(text) : 0;
}

static bool copy_text(const char *source, char *text, size_t capacity)
{
    if (!source || !text || strlen(source) >= capacity)
        return false;
    memcpy(text, source, strlen(source) + 1);
    return true;
}

static BOOL get_c_string(struct string *self, SELECTOR, char *text, NSUInteger capacity,
                         NSStringEncoding encoding)
{
    return (BOOL)copy_text(checked_text(THIS_METHOD, self, encoding), text, capacity);
}

static NSUInteger get_length(const struct string *self, SELECTOR)
{
    const char *text = string_text(self);
    return (NSUInteger)utf16_length(text, strlen(text));
}

static void append_string(struct string *self, SELECTOR, const struct string *other)
{
    const char *text = require_text(THIS_METHOD, other, "the string");
    if (text)
        string_append(THIS_METHOD, self, text, strlen(text));
}

static void set_string(struct string *self, SELECTOR, const struct string *other)
{
    if (!require_text(THIS_METHOD, other, "the string"))
        return;
    self->size = 0;
    append_string(self, selector, other);
}

static BOOL is_equal(struct string *self, SELECTOR, const struct string *other)
{
    return (BOOL)(object_is(other, &string_class) &&
                  strcmp(string_text(self), string_text(other)) == 0);
}

static NSUInteger hash(struct string *self, SELECTOR)
{
    NSUInteger sum = 5381;
    for (const char *at = string_text(self); *at; at++)
        sum = sum * 33 + (unsigned char)*at;
    return sum;
}

static void dealloc(struct string *self, SELECTOR)
{
    free(self->text);
    object_free(self);
}

GETTER(get_text, string, const char *, string_lend_text(THIS_METHOD, self))
GETTER(get_self, string, const struct string *, self)
GETTER(get_empty, objc_class, struct string *, autorelease(string_blank(THIS_METHOD, (Class)self)))
GETTER(get_copy, string, struct string *, string_new(THIS_METHOD, string_text(self)))
GETTER(get_mutable_copy, string, struct string *,
       init_with_utf8(object_new(THIS_METHOD, &mutable_string_class), selector, string_text(self)))

PUBLIC_CLASS(NSString);
struct class_spec string_class = {
    .name = "NSString",
    .parent = &object_class,
    .size = sizeof(struct string),
    .protocols = {"NSCopying", "NSMutableCopying"},
    .methods =
        (const struct method[]){
            METHOD("initWithCString:encoding:", init_with_c_string),
            METHOD("initWithUTF8String:", init_with_utf8),
            METHOD("initWithBytes:length:encoding:", init_with_bytes),
            METHOD("initWithBytesNoCopy:length:encoding:freeWhenDone:", init_without_copy),
            METHOD("initWithString:", init_with_string),
            METHOD("UTF8String", get_text),
            METHOD("getCString:maxLength:encoding:", get_c_string),
            METHOD("lengthOfBytesUsingEncoding:", size_in),
            METHOD("cStringUsingEncoding:", c_string),
            METHOD("length", get_length),
            METHOD("isEqual:", is_equal),
            METHOD("isEqualToString:", is_equal),
            METHOD("hash", hash),
            METHOD("description", get_self),
            METHOD("copyWithZone:", copy_by_retaining),
            METHOD("mutableCopyWithZone:", get_mutable_copy),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("stringWithCString:encoding:", with_c_string),
            METHOD("stringWithUTF8String:", with_utf8),
            METHOD("stringWithString:", with_string),
            METHOD("string", get_empty),
            {0},
        },
};

PUBLIC_CLASS(NSMutableString);
struct class_spec mutable_string_class = {
    .name = "NSMutableString",
    .has_parents_type_id = true,
    .parent = &string_class,
    .size = sizeof(struct string),
    .methods =
        (const struct method[]){
            METHOD("appendString:", append_string),
            METHOD("setString:", set_string),
            METHOD("copyWithZone:", get_copy),
            {0},
        },
    .class_methods = (const struct method[]){METHOD("stringWithCapacity:", get_empty), {0}},
};

PUBLIC_CLASS(NSConstantString);
struct class_spec constant_string_class = {
    .name = "NSConstantString",
    .has_parents_type_id = true,
    .parent = &string_class,
    .methods = uncounted_methods,
};

CFStringRef __CFStringMakeConstantString(const char *text)
{
    pthread_mutex_lock(&interned_lock);
    struct interned *found = interned_strings;
    while (found && strcmp(found->text, text) != 0)
        found = found->next;
    if (!found) {
        const size_t length = strlen(text);
        found = allocate(THIS_FUNCTION, sizeof(*found) + length + 1);
        if (found) {
            memcpy(found->text, text, length + 1);
            found->string = (struct constant_string){constant_string_class.runtime, found->text,
                                                     (unsigned)length};
            found->next = interned_strings;
            interned_strings = found;
        }
    }
    pthread_mutex_unlock(&interned_lock);
    return (CFStringRef)found;
}

CFTypeID CFStringGetTypeID(void)
{
    return class_type_id(&string_class);
}

CFStringRef CFStringCreateWithCString(CFAllocatorRef allocator UNUSED, const char *text,
                                      CFStringEncoding encoding)
{
    return (CFStringRef)fill(THIS_FUNCTION, object_new(THIS_FUNCTION, &string_class), text,
                             encoding);
}

CFStringRef CFStringCreateWithBytes(CFAllocatorRef allocator UNUSED, const UInt8 *bytes,
                                    CFIndex length, CFStringEncoding encoding,
                                    Boolean is_external UNUSED)
{
    if (!REQUIRE(THIS_FUNCTION, length >= 0, "the length is negative"))
        return NULL;
    return (CFStringRef)string_fill(THIS_FUNCTION, object_new(THIS_FUNCTION, &string_class),
                                    length ? (const char *)bytes : "", (size_t)length, encoding);
}

CFIndex CFStringGetLength(CFStringRef string)
{
    const char *text = require_text(THIS_FUNCTION, string, "the string");
    return text ? utf16_length(text, strlen(text)) : 0;
}

CFIndex CFStringGetMaximumSizeForEncoding(CFIndex length, CFStringEncoding encoding)
{
    if (encoding == kCFStringEncodingASCII)
        return length;
    return length > LONG_MAX / 3 ? kCFNotFound : 3 * length;
}

const char *CFStringGetCStringPtr(CFStringRef string, CFStringEncoding encoding)
{
    return checked_text(THIS_FUNCTION, string, encoding);
}

Boolean CFStringGetCString(CFStringRef string, char *text, CFIndex capacity,
                           CFStringEncoding encoding)
{
    return copy_text(checked_text(THIS_FUNCTION, string, encoding), text, (size_t)MAX(capacity, 0));
}
