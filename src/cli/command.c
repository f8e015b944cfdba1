#include "command.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void print_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("vkmetal: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

bool is_help_flag(const char *argument)
{
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

int exec_program(char **arguments)
{
    execvp(arguments[0], arguments);
    int error = errno;
    print_error("cannot run %s: %s", arguments[0], strerror(error));
    return error == ENOENT ? STATUS_NOT_FOUND : STATUS_NOT_EXECUTABLE;
}
