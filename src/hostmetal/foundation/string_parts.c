/* Comparing strings, finding and taking their parts, and reading numbers from them. */
#include <Foundation/NSString.h>
#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "foundation/array.h"
#include "foundation/string.h"
#include "foundation/utf8.h"
#include "runtime/autorelease.h"
#include "runtime/framework.h"

/* Steps both over what they have in common, and orders what follows. */
static NSComparisonResult skip_common(const char **first, const char **second, bool ignores_case)
{
    for (;;) {
        const char *next[] = {*first, *second};
        uint32_t a = utf8_next(&next[0]), b = utf8_next(&next[1]);
        if (ignores_case) {
            a = code_to_lower(a);
            b = code_to_lower(b);
        }
        if (a != b || !a)
            return (a > b) - (a < b);
        *first = next[0];
        *second = next[1];
    }
}

static NSComparisonResult order(struct call call, const void *first, const void *second,
                                NSUInteger options)
{
    const char *a = require_text(call, first, "the string");
    const char *b = a ? require_text(call, second, "the other string") : NULL;
    if (!b || !REQUIRE(call, options <= NSCaseInsensitiveSearch, "hostmetal lacks options 0x%lx",
                       options))
        return NSOrderedDescending;
    return skip_common(&a, &b, options);
}

static NSComparisonResult compare(struct string *self, SELECTOR, struct string *other)
{
    return order(THIS_METHOD, self, other, 0);
}

static NSComparisonResult compare_without_case(struct string *self, SELECTOR, struct string *other)
{
    return order(THIS_METHOD, self, other, NSCaseInsensitiveSearch);
}

CFComparisonResult CFStringCompare(CFStringRef first, CFStringRef second,
                                   CFStringCompareFlags flags)
{
    return order(THIS_FUNCTION, first, second, flags);
}

static NSRange range_with_options(struct string *self, SELECTOR, struct string *part,
                                  NSStringCompareOptions options)
{
    const NSUInteger known = NSCaseInsensitiveSearch | NSLiteralSearch | NSBackwardsSearch;
    const char *text = string_text(self), *wanted = require_text(THIS_METHOD, part, "the part");
    NSRange found = {(NSUInteger)NSNotFound, 0};
    if (!wanted || !*wanted ||
        !REQUIRE(THIS_METHOD, !(options & ~known), "hostmetal lacks options 0x%lx", options))
        return found;
    for (NSUInteger index = 0; *text && (!found.length || options & NSBackwardsSearch);
         index += 1 + (utf8_next(&text) > 0xFFFF)) {
        const char *end = text, *unmatched = wanted;
        skip_common(&end, &unmatched, options & NSCaseInsensitiveSearch);
        if (!*unmatched)
            found = (NSRange){index, (NSUInteger)utf16_length(text, (size_t)(end - text))};
    }
    return found;
}

static NSRange range_of(struct string *self, SELECTOR, struct string *part)
{
    return range_with_options(self, selector, part, 0);
}

static BOOL contains(struct string *self, SELECTOR, struct string *part)
{
    return (BOOL)(range_of(self, selector, part).length > 0);
}

/* As on a Mac, no string starts or ends with the empty one. */
static BOOL has_prefix(struct string *self, SELECTOR, struct string *prefix)
{
    const char *part = require_text(THIS_METHOD, prefix, "the prefix");
    return (BOOL)(part && *part && strncmp(string_text(self), part, strlen(part)) == 0);
}

static BOOL has_suffix(struct string *self, SELECTOR, struct string *suffix)
{
    const char *text = string_text(self), *part = require_text(THIS_METHOD, suffix, "the suffix");
    return (BOOL)(part && *part && strlen(part) <= strlen(text) &&
                  strcmp(text + strlen(text) - strlen(part), part) == 0);
}

static unichar character_at(struct string *self, SELECTOR, NSUInteger index)
{
    const char *at = utf8_at_unit(string_text(self), index);
    const bool is_second = !at && index;
    if (is_second)
        at = utf8_at_unit(string_text(self), index - 1);
    if (!REQUIRE(THIS_METHOD, at && *at, "index %lu is outside the string", index))
        return 0;
    const uint32_t code = utf8_next(&at);
    if (code <= 0xFFFF)
        return (unichar)code;
    return (unichar)(is_second ? 0xDC00 | (code & 0x3FF) : 0xD800 | (code - 0x10000) >> 10);
}

static struct string *substring(struct call call, const char *text, NSUInteger start,
                                const NSUInteger *length)
{
    const char *first = utf8_at_unit(text, start);
    const char *end = !first ? NULL : length ? utf8_at_unit(first, *length) : strchr(first, '\0');
    if (!REQUIRE(call, end, "the range is outside the string, or splits a character"))
        return NULL;
    return string_with_bytes(call, first, (size_t)(end - first));
}

static struct string *from_index(struct string *self, SELECTOR, NSUInteger index)
{
    return substring(THIS_METHOD, string_text(self), index, NULL);
}

static struct string *to_index(struct string *self, SELECTOR, NSUInteger index)
{
    return substring(THIS_METHOD, string_text(self), 0, &index);
}

static struct string *with_range(struct string *self, SELECTOR, NSRange range)
{
    return substring(THIS_METHOD, string_text(self), range.location, &range.length);
}

static struct string *by_appending(struct string *self, SELECTOR, struct string *other)
{
    const char *tail = require_text(THIS_METHOD, other, "the other string");
    return tail ? string_joining(THIS_METHOD, string_text(self), "", tail) : NULL;
}

static struct array *split(struct string *self, SELECTOR, struct string *separator)
{
    const char *gap = require_text(THIS_METHOD, separator, "the separator");
    struct array *parts = gap ? array_with(THIS_METHOD, NULL, 0) : NULL;
    for (const char *text = string_text(self); parts && text;) {
        const char *end = *gap ? strstr(text, gap) : NULL;
        struct string *part =
            string_with_bytes(THIS_METHOD, text, end ? (size_t)(end - text) : strlen(text));
        if (!part || !items_append(THIS_METHOD, &parts->items, part))
            return NULL;
        text = end ? end + strlen(gap) : NULL;
    }
    return parts;
}

static struct string *by_replacing(struct string *self, SELECTOR, struct string *part,
                                   struct string *replacement)
{
    const char *glue = require_text(THIS_METHOD, replacement, "the replacement");
    struct array *parts = glue ? split(self, selector, part) : NULL;
    return parts ? array_joined(THIS_METHOD, parts, glue) : NULL;
}

static struct string *mapped(struct call call, const char *text, uint32_t (*map)(uint32_t code))
{
    /* A letter's other case is at most half as long again. */
    char *bytes = allocate(call, 2 * strlen(text) + 1), *out = bytes;
    while (bytes && *text)
        out = utf8_put(out, map(utf8_next(&text)));
    struct string *result = bytes ? string_with_bytes(call, bytes, (size_t)(out - bytes)) : NULL;
    free(bytes);
    return result;
}

static double get_double(const struct string *self, SELECTOR)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const double value = strtod_l(string_text(self), NULL, plain);
    freelocale(plain);
    return value;
}

static BOOL get_bool(const struct string *self, SELECTOR)
{
    const char *text = string_text(self);
    text += strspn(text, " \t\n");
    text += *text == '+' || *text == '-';
    text += strspn(text, "0");
    return (BOOL)(*text && strchr("YyTt123456789", *text));
}

GETTER(get_long, string, long long, strtoll(string_text(self), NULL, 10))
GETTER(get_int, string, int, (int)MAX(INT_MIN, MIN(INT_MAX, get_long(self, selector))))
GETTER(get_float, string, float, (float)get_double(self, selector))
GETTER(get_lower, string, struct string *, mapped(THIS_METHOD, string_text(self), code_to_lower))
GETTER(get_upper, string, struct string *, mapped(THIS_METHOD, string_text(self), code_to_upper))

static const struct category parts_category = {
    .target = &string_class,
    .methods =
        (const struct method[]){
            METHOD("compare:", compare),
            METHOD("caseInsensitiveCompare:", compare_without_case),
            METHOD("rangeOfString:", range_of),
            METHOD("rangeOfString:options:", range_with_options),
            METHOD("containsString:", contains),
            METHOD("hasPrefix:", has_prefix),
            METHOD("hasSuffix:", has_suffix),
            METHOD("characterAtIndex:", character_at),
            METHOD("substringFromIndex:", from_index),
            METHOD("substringToIndex:", to_index),
            METHOD("substringWithRange:", with_range),
            METHOD("stringByAppendingString:", by_appending),
            METHOD("stringByReplacingOccurrencesOfString:withString:", by_replacing),
            METHOD("componentsSeparatedByString:", split),
            METHOD("lowercaseString", get_lower),
            METHOD("uppercaseString", get_upper),
            METHOD("intValue", get_int),
            METHOD("integerValue", get_long),
            METHOD("longLongValue", get_long),
            METHOD("floatValue", get_float),
            METHOD("doubleValue", get_double),
            METHOD("boolValue", get_bool),
            {0},
        },
};

FRAMEWORK(string_parts, .level = LEVEL_FOUNDATION, .categories = CATEGORIES(&parts_category));
