/* NSLog and os_log. */
#include <os/log.h>
#include <stdio.h>
#include <stdlib.h>

#include "foundation/string_format.h"
#include "runtime/framework.h"

struct os_log_s {
    struct object object;
    struct string *prefix;
};

HOSTMETAL_EXTERN void NSLog(const struct string *format, ...);
HOSTMETAL_EXTERN void NSLogv(const struct string *format, va_list arguments);

static void write_line(struct call call, const char *prefix, const char *format, va_list arguments)
{
    char *text = format ? format_text(call, format, arguments) : NULL;
    if (text)
        fprintf(stderr, "%s%s\n", prefix, text);
    free(text);
}

void NSLogv(const struct string *format, va_list arguments)
{
    write_line(THIS_FUNCTION, "", require_text(THIS_FUNCTION, format, "the format"), arguments);
}

void NSLog(const struct string *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_line(THIS_FUNCTION, "", require_text(THIS_FUNCTION, format, "the format"), arguments);
    va_end(arguments);
}

static void dealloc(os_log_t self, SELECTOR)
{
    object_release(self->prefix);
    free(self);
}

static struct class_spec log_class = {
    .name = "OS_os_log",
    .parent = &object_class,
    .size = sizeof(struct os_log_s),
    .protocols = {"OS_os_log"},
    .methods = (const struct method[]){METHOD("dealloc", dealloc), {0}},
    .class_methods = no_alloc_methods,
};

static struct class_spec default_log_class = {
    .name = "OS_os_log_default",
    .parent = &log_class,
    .methods = uncounted_methods,
};

static struct os_log_s default_log;
struct os_log_s *const hostmetal_default_log = &default_log;

os_log_t os_log_create(const char *subsystem, const char *category)
{
    if (!REQUIRE(THIS_FUNCTION, subsystem && category, "the subsystem or category is NULL"))
        return NULL;
    os_log_t made = object_new(THIS_FUNCTION, &log_class);
    if (made)
        made->prefix = string_new_printf(THIS_FUNCTION, "[%s:%s] ", subsystem, category);
    return made;
}

bool os_log_type_enabled(os_log_t log, os_log_type_t type)
{
    return log && type != OS_LOG_TYPE_INFO && type != OS_LOG_TYPE_DEBUG;
}

void hostmetal_log(os_log_t log, os_log_type_t type, const char *format, ...)
{
    const struct call call = {.function = "os_log"};
    if (!os_log_type_enabled(log, type) || !require_class(call, log, &log_class, "the log"))
        return;
    va_list arguments;
    va_start(arguments, format);
    write_line(call, log->prefix ? string_text(log->prefix) : "", format, arguments);
    va_end(arguments);
}

static void init(void)
{
    default_log.object.isa = default_log_class.runtime;
}

FRAMEWORK(log, .level = LEVEL_FOUNDATION, .init = init,
          .classes = CLASSES(&log_class, &default_log_class));
