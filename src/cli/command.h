/* What the subcommands share. Each takes the arguments after its own name. */
#ifndef VKMETAL_CLI_COMMAND_H
#define VKMETAL_CLI_COMMAND_H

#include <stdbool.h>

/* From 125 on these are the statuses of env(1), so they stand apart from a program's own. */
enum exit_status {
    STATUS_OK = 0,
    STATUS_FAILED = 1,
    STATUS_USAGE = 2,
    STATUS_CANNOT_START = 125,
    STATUS_NOT_EXECUTABLE = 126,
    STATUS_NOT_FOUND = 127,
};

int run_command(char **arguments);
int info_command(char **arguments);
int metal_command(char **arguments);
int metallib_command(char **arguments);

/* Prints one line on stderr. */
__attribute__((format(printf, 1, 2))) void print_error(const char *format, ...);

bool is_help_flag(const char *argument);

/* Replaces this process. If it cannot, says why and returns the status to exit with. */
int exec_program(char **arguments);

#endif
