#include "foundation/string.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "foundation/string_format.h"
#include "runtime/autorelease.h"
#include "system/fork.h"

struct string {
    struct object object;
    char *text; /* NULL when empty. */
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
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    char *text = allocate(THIS_FUNCTION, 3 * length + 1), *out = text;
    for (size_t i = 0; text && i < length; i++) {
        uint32_t code = units[i];
        if (code >> 10 == 0xD800 >> 10)
            code = 0x10000 + ((code & 0x3FF) << 10 | (units[++i] & 0x3FF));
        const int trailing = (code > 0x7F) + (code > 0x7FF) + (code > 0xFFFF);
        for (int left = trailing; left >= 0; left--)
            *out++ = (char)(left == trailing ? leads[left] | code >> 6 * left
                                             : 0x80 | (code >> 6 * left & 0x3F));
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

/* The length in UTF-16 units, or -1 for text that is not UTF-8. */
static CFIndex utf16_length(const char *text)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    CFIndex length = 0;
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        const unsigned lead = *at++;
        const int trailing = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
        if ((lead >= 0x80 && !trailing) || lead >= 0xF8)
            return -1;
        uint32_t code = trailing ? lead & (0x3Fu >> trailing) : lead;
        for (int i = 0; i < trailing; i++) {
            if ((*at & 0xC0) != 0x80)
                return -1;
            code = code << 6 | (*at++ & 0x3F);
        }
        if (code < least[trailing] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
            return -1;
        length += 1 + (code > 0xFFFF);
    }
    return length;
}

/* `encoding` is Foundation's or Core Foundation's; their numbers do not collide. */
static bool suits_encoding(struct call call, const char *text, NSUInteger encoding)
{
    if (encoding == NSASCIIStringEncoding || encoding == kCFStringEncodingASCII)
        return utf16_length(text) == (CFIndex)strlen(text);
    return REQUIRE(call, encoding == NSUTF8StringEncoding || encoding == kCFStringEncodingUTF8,
                   "hostmetal has only the ASCII and UTF-8 encodings, not 0x%lx", encoding) &&
           utf16_length(text) >= 0;
}

/* Consumes `string`, as an init method does. Text that is not in the encoding gives nil. */
static struct string *fill(struct call call, struct string *string, const char *text,
                           NSUInteger encoding)
{
    if (string && REQUIRE(call, text, "the text is NULL") && suits_encoding(call, text, encoding)) {
        const size_t size = strlen(text) + 1;
        string->text = allocate(call, size);
        if (string->text) {
            memcpy(string->text, text, size);
            return string;
        }
    }
    object_release(string);
    return NULL;
}

struct string *string_new(struct call call, const char *text)
{
    return fill(call, object_new(call, &string_class), text, NSUTF8StringEncoding);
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

static struct string *with_c_string(Class self, SELECTOR, const char *text,
                                    NSStringEncoding encoding)
{
    return autorelease(fill(THIS_METHOD, object_new(THIS_METHOD, &string_class), text, encoding));
}

static struct string *with_utf8(Class self, SELECTOR, const char *text)
{
    return autorelease(string_new(THIS_METHOD, text));
}

static const char *c_string(struct string *self, SELECTOR, NSStringEncoding encoding)
{
    return suits_encoding(THIS_METHOD, string_text(self), encoding) ? string_text(self) : NULL;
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
    free(self);
}

GETTER(get_text, string, const char *, string_text(self))
GETTER(get_length, string, NSUInteger, (NSUInteger)utf16_length(string_text(self)))
GETTER(get_self, string, const struct string *, self)
GETTER(get_retained, string, struct string *, object_retain(self))

PUBLIC_CLASS(NSString);
struct class_spec string_class = {
    .name = "NSString",
    .parent = &object_class,
    .size = sizeof(struct string),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("initWithCString:encoding:", init_with_c_string),
            METHOD("initWithUTF8String:", init_with_utf8),
            METHOD("UTF8String", get_text),
            METHOD("cStringUsingEncoding:", c_string),
            METHOD("length", get_length),
            METHOD("isEqual:", is_equal),
            METHOD("isEqualToString:", is_equal),
            METHOD("hash", hash),
            METHOD("description", get_self),
            METHOD("copyWithZone:", get_retained),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("stringWithCString:encoding:", with_c_string),
            METHOD("stringWithUTF8String:", with_utf8),
            METHOD("stringWithFormat:", string_with_format),
            {0},
        },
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

static const char *checked_text(struct call call, CFStringRef string, CFStringEncoding encoding)
{
    if (!require_class(call, string, &string_class, "the string"))
        return NULL;
    const char *text = string_text((const struct string *)string);
    return suits_encoding(call, text, encoding) ? text : NULL;
}

CFIndex CFStringGetLength(CFStringRef string)
{
    const char *text = checked_text(THIS_FUNCTION, string, kCFStringEncodingUTF8);
    return text ? utf16_length(text) : 0;
}

const char *CFStringGetCStringPtr(CFStringRef string, CFStringEncoding encoding)
{
    return checked_text(THIS_FUNCTION, string, encoding);
}

Boolean CFStringGetCString(CFStringRef string, char *text, CFIndex capacity,
                           CFStringEncoding encoding)
{
    const char *source = checked_text(THIS_FUNCTION, string, encoding);
    if (!source || !text || (CFIndex)strlen(source) >= capacity)
        return false;
    memcpy(text, source, strlen(source) + 1);
    return true;
}
