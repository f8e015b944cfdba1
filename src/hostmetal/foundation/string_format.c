#include "foundation/string_format.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/autorelease.h"

enum {
    CONVERSION_CAPACITY = 32
};

/* The conversions come from the program's format, by design. */
#pragma GCC diagnostic ignored "-Wformat-nonliteral"

static const char *describe(id object)
{
    SEL selector = sel_registerName("description");
    const struct string *text =
        ((const struct string *(*)(id, SEL))objc_msg_lookup(object, selector))(object, selector);
    return object_is(text, &string_class) ? string_text(text) : "(null)";
}

/* `conversion` is one whole conversion, such as %08lx. False for one that is not supported. */
static bool convert(FILE *out, const char *conversion, va_list *arguments)
{
    const char kind = conversion[strlen(conversion) - 1];
    if (kind == '%')
        return fputc('%', out) != EOF;
    if (kind == '@')
        return fputs(describe(va_arg(*arguments, id)), out) != EOF;
    if (strchr("sp", kind))
        return fprintf(out, conversion, va_arg(*arguments, const char *)) >= 0;
    if (strchr("aAeEfFgG", kind))
        return fprintf(out, conversion, va_arg(*arguments, double)) >= 0;
    if (!strchr("cdiouxX", kind))
        return false;
    if (strpbrk(conversion, "ljqtz"))
        return fprintf(out, conversion, va_arg(*arguments, long)) >= 0;
    return fprintf(out, conversion, va_arg(*arguments, int)) >= 0;
}

static bool write_format(struct call call, FILE *out, const char *format, va_list *arguments)
{
    while (*format) {
        if (*format != '%') {
            fputc(*format++, out);
            continue;
        }
        char conversion[CONVERSION_CAPACITY];
        const size_t length = 2 + strspn(format + 1, "-+ #.0123456789hljqtz");
        snprintf(conversion, sizeof(conversion), "%.*s", (int)length, format);
        if (!REQUIRE(call, strlen(conversion) == length && convert(out, conversion, arguments),
                     "hostmetal cannot format %s", conversion))
            return false;
        format += length;
    }
    return true;
}

/* To be freed; NULL with a message. */
static char *format_text(struct call call, const struct string *format, va_list *arguments)
{
    if (!require_class(call, format, &string_class, "the format"))
        return NULL;
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out) {
        report_errno(call, "allocate the text");
        return NULL;
    }
    void *pool = objc_autoreleasePoolPush();
    const bool written = write_format(call, out, string_text(format), arguments) && !ferror(out);
    objc_autoreleasePoolPop(pool);
    if (fclose(out) == 0 && written)
        return text;
    free(text);
    return NULL;
}

struct string *string_with_format(Class self, SEL selector, const struct string *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_text(THIS_METHOD, format, &arguments);
    va_end(arguments);
    struct string *string = text ? string_new(THIS_METHOD, text) : NULL;
    free(text);
    return autorelease(string);
}

void NSLog(const struct string *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_text(THIS_FUNCTION, format, &arguments);
    va_end(arguments);
    if (text)
        fprintf(stderr, "%s\n", text);
    free(text);
}
