#include "foundation/string_format.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "foundation/utf8.h"
#include "runtime/autorelease.h"
#include "runtime/selectors.h"

enum {
    CONVERSION_CAPACITY = 64,
    NUMBER_CAPACITY = 16
};

/* The conversions come from the program's format, by design. */
#pragma GCC diagnostic ignored "-Wformat-nonliteral"

const char *description_text(const void *object)
{
    const struct string *text = SEND(const struct string *, object, selectors.description);
    return object_is(text, &string_class) ? string_text(text) : "(null)";
}

/* `conversion` is one whole conversion, such as %08lx. False for one that is not supported. */
static bool convert(FILE *out, char *conversion, va_list *arguments)
{
    char *const last = &conversion[strlen(conversion) - 1];
    const char kind = *last;
    if (kind == '%')
        return last != conversion && fputc('%', out) != EOF;
    if (kind == '@') {
        *last = 's';
        return fprintf(out, conversion, description_text(va_arg(*arguments, id))) >= 0;
    }
    if (kind == 'C') {
        char bytes[5] = "";
        utf8_put(bytes, (uint16_t)va_arg(*arguments, int));
        return fputs(bytes, out) != EOF;
    }
    if (strchr("sp", kind))
        return fprintf(out, conversion, va_arg(*arguments, const char *)) >= 0;
    if (strchr("aAeEfFgG", kind) && strchr(conversion, 'L'))
        return fprintf(out, conversion, va_arg(*arguments, long double)) >= 0;
    if (strchr("aAeEfFgG", kind))
        return fprintf(out, conversion, va_arg(*arguments, double)) >= 0;
    if (!strchr("cdiouxX", kind))
        return false;
    if (strpbrk(conversion, "Lljqtz"))
        return fprintf(out, conversion, va_arg(*arguments, long)) >= 0;
    return fprintf(out, conversion, va_arg(*arguments, int)) >= 0;
}

/* Copies the conversion at `format`, with the arguments of its stars written in, and without
 * os_log's {public} and the like. Returns its end. */
static const char *read_conversion(const char *format, char conversion[CONVERSION_CAPACITY],
                                   va_list *arguments)
{
    char *out = conversion;
    *out++ = *format++;
    if (*format == '{' && strchr(format, '}'))
        format = strchr(format, '}') + 1;
    for (; *format && strchr("-+ #.*0123456789hljqtzL", *format) &&
           out < conversion + CONVERSION_CAPACITY - NUMBER_CAPACITY;
         format++) {
        const int number = *format == '*' ? va_arg(*arguments, int) : 0;
        if (*format != '*')
            *out++ = *format;
        else if (number < 0 && out[-1] == '.')
            out--;
        else
            out += snprintf(out, NUMBER_CAPACITY, "%d", number);
    }
    if (*format)
        *out++ = *format++;
    *out = '\0';
    return format;
}

static bool write_format(struct call call, FILE *out, const char *format, va_list *arguments)
{
    while (*format) {
        if (*format != '%') {
            fputc(*format++, out);
            continue;
        }
        char conversion[CONVERSION_CAPACITY];
        format = read_conversion(format, conversion, arguments);
        if (!REQUIRE(call, convert(out, conversion, arguments), "hostmetal cannot format %s",
                     conversion))
            return false;
    }
    return true;
}

char *format_text(struct call call, const char *format, va_list arguments)
{
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out) {
        report_errno(call, "allocate the text");
        return NULL;
    }
    va_list remaining;
    va_copy(remaining, arguments);
    void *pool = objc_autoreleasePoolPush();
    const bool written = write_format(call, out, format, &remaining) && !ferror(out);
    objc_autoreleasePoolPop(pool);
    va_end(remaining);
    if (fclose(out) == 0 && written)
        return text;
    free(text);
    return NULL;
}

/* Consumes `string`, as an init method does. */
static struct string *fill_formatted(struct call call, struct string *string,
                                     const struct string *format, va_list arguments)
{
    const char *pattern = require_text(call, format, "the format");
    char *text = pattern ? format_text(call, pattern, arguments) : NULL;
    if (!text || !REQUIRE(call, utf16_length(text, strlen(text)) >= 0, "the result is not UTF-8")) {
        object_release(string);
        string = NULL;
    }
    string = string_fill(call, string, text, text ? strlen(text) : 0, NSUTF8StringEncoding);
    free(text);
    return string;
}

struct string *string_new_formatted(struct call call, const struct string *format,
                                    va_list arguments)
{
    return fill_formatted(call, object_new(call, &string_class), format, arguments);
}

/* The body of a function whose last named parameter is `format`. */
#define FILL_FROM_ARGUMENTS(result, call, blank)                                                   \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    struct string *const result =                                                                  \
        fill_formatted(call, blank, (const struct string *)format, arguments);                     \
    va_end(arguments)

static struct string *with_format(Class self, SELECTOR, const struct string *format, ...)
{
    FILL_FROM_ARGUMENTS(string, THIS_METHOD, string_blank(THIS_METHOD, self));
    return autorelease(string);
}

static struct string *init_with_format(struct string *self, SELECTOR, const struct string *format,
                                       ...)
{
    FILL_FROM_ARGUMENTS(string, THIS_METHOD, self);
    return string;
}

static struct string *init_with_arguments(struct string *self, SELECTOR,
                                          const struct string *format, va_list arguments)
{
    return fill_formatted(THIS_METHOD, self, format, arguments);
}

static struct string *by_appending(struct string *self, SELECTOR, const struct string *format, ...)
{
    FILL_FROM_ARGUMENTS(tail, THIS_METHOD, object_new(THIS_METHOD, &string_class));
    return autorelease(tail) ? string_joining(THIS_METHOD, string_text(self), "", string_text(tail))
                             : NULL;
}

static void append(struct string *self, SELECTOR, const struct string *format, ...)
{
    FILL_FROM_ARGUMENTS(tail, THIS_METHOD, object_new(THIS_METHOD, &string_class));
    if (tail)
        string_append(THIS_METHOD, self, string_text(tail), strlen(string_text(tail)));
    object_release(tail);
}

CFStringRef CFStringCreateWithFormat(CFAllocatorRef allocator UNUSED, CFTypeRef options UNUSED,
                                     CFStringRef format, ...)
{
    FILL_FROM_ARGUMENTS(string, THIS_FUNCTION, object_new(THIS_FUNCTION, &string_class));
    return (CFStringRef)string;
}

const struct category string_format_category = {
    .target = &string_class,
    .methods =
        (const struct method[]){
            METHOD("initWithFormat:", init_with_format),
            METHOD("initWithFormat:arguments:", init_with_arguments),
            METHOD("stringByAppendingFormat:", by_appending),
            {0},
        },
    .class_methods = (const struct method[]){METHOD("stringWithFormat:", with_format), {0}},
};

const struct category mutable_string_format_category = {
    .target = &mutable_string_class,
    .methods = (const struct method[]){METHOD("appendFormat:", append), {0}},
};
