#include "runtime/refusal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../../settings/home.h"

enum {
    NAME_CAPACITY = 256,
    TEXT_CAPACITY = 512
};

static const char refused[] = "refused";

const char *public_class_name(const void *object)
{
    if (!object)
        return "nil";
    const char *name = object_getClassName((id)object);
    return strncmp(name, "Host", 4) == 0 ? name + 4 : name;
}

void make_printable(char *text)
{
    for (; *text; text++) {
        if ((unsigned char)*text < ' ' || *text == '\x7f')
            *text = '?';
    }
}

static void name_call(struct call call, char name[NAME_CAPACITY])
{
    if (call.receiver)
        snprintf(name, NAME_CAPACITY, "%c[%s %s]",
                 class_isMetaClass(object_getClass((id)call.receiver)) ? '+' : '-',
                 public_class_name(call.receiver), sel_getName(call.selector));
    else
        snprintf(name, NAME_CAPACITY, "%s", call.function);
}

/* `vkmetal run --strict` counts these lines. One write each keeps processes from interleaving. */
static void append_to_report_file(const char *name)
{
    const char *setting = secure_getenv("VKMETAL_REPORT_FILE");
    if (!setting || !*setting)
        return;
    char *path = home_expand(setting);
    if (!path) {
        fprintf(stderr, "hostmetal: cannot expand %s: %s\n", setting, home_error(errno));
        return;
    }
    char line[TEXT_CAPACITY];
    const int length = snprintf(line, sizeof(line), "refusal\t%s\n", name);
    const int file = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
    if (file < 0 || write(file, line, (size_t)length) != length)
        fprintf(stderr, "hostmetal: cannot add to the report file %s: %s\n", path, strerror(errno));
    if (file >= 0)
        close(file);
    free(path);
}

__attribute__((format(printf, 3, 0))) static void report(struct call call, const char *outcome,
                                                         const char *format, va_list arguments)
{
    char name[NAME_CAPACITY], text[TEXT_CAPACITY];
    name_call(call, name);
    vsnprintf(text, sizeof(text), format, arguments);
    make_printable(text);
    fprintf(stderr, "hostmetal: %s %s: %s\n", name, outcome, text);
    if (outcome == refused)
        append_to_report_file(name);
}

void refuse(struct call call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(call, refused, format, arguments);
    va_end(arguments);
}

void warn_once(struct call call, atomic_flag *warned, const char *format, ...)
{
    if (atomic_flag_test_and_set(warned))
        return;
    va_list arguments;
    va_start(arguments, format);
    report(call, "warning", format, arguments);
    va_end(arguments);
}

void report_failure(struct call call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(call, "failed", format, arguments);
    va_end(arguments);
}

void report_errno(struct call call, const char *action)
{
    report_failure(call, "cannot %s: %s", action, strerror(errno));
}

void *allocate(struct call call, size_t size)
{
    /* glibc's calloc skips the thread's cache, and compilers turn malloc and memset into it. */
    void *memory = malloc(size);
    if (memory)
        explicit_bzero(memory, size);
    else
        report_failure(call, "cannot allocate %zu bytes", size);
    return memory;
}
