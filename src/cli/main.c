/* The vkmetal command: picks a subcommand. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "command.h"
#include "paths.h"

static int conformance_command(char **arguments)
{
    static char program[PATH_MAX];
    /* The suite decides whether to enable the layer; it need only be found. */
    if (!path_beside_command("vkmetal-conformance", program) || !make_layer_findable())
        return STATUS_CANNOT_START;
    arguments[-1] = program; /* in place of the subcommand's name */
    return exec_program(arguments - 1);
}

static const struct {
    const char *name;
    const char *summary;
    int (*run)(char **arguments);
} commands[] = {
    {"run", "Run a program with the layer on", run_command},
    {"info", "Show what each Vulkan driver is offered", info_command},
    {"conformance", "Test an implementation of the two extensions", conformance_command},
#ifndef __APPLE__
    {"metal", "Compile Metal shaders for hostmetal", metal_command},
    {"metallib", "Link compiled shaders into a library", metallib_command},
#endif
};

enum {
    COMMAND_COUNT = sizeof commands / sizeof *commands,
};

static void print_usage(FILE *out)
{
    fputs("Usage: vkmetal COMMAND [ARGUMENT...]\n"
          "       vkmetal --help | --version\n\n"
          "Gives Vulkan drivers VK_EXT_metal_objects and VK_EXT_external_memory_metal.\n\n"
          "Commands:\n",
          out);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        fprintf(out, "  %-13s%s\n", commands[i].name, commands[i].summary);
    fputs("\nEach command has its own --help.\n", out);
}

static int dispatch(char **arguments)
{
    if (is_help_flag(arguments[0])) {
        print_usage(stdout);
        return STATUS_OK;
    }
    if (strcmp(arguments[0], "--version") == 0) {
        puts("vkmetal " VKMETAL_VERSION);
        return STATUS_OK;
    }
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        if (strcmp(arguments[0], commands[i].name) == 0)
            return commands[i].run(arguments + 1);
    }
    print_error("unknown command \"%s\"", arguments[0]);
    print_usage(stderr);
    return STATUS_USAGE;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_usage(stderr);
        return STATUS_USAGE;
    }
    int status = dispatch(argv + 1);
    if (fflush(stdout) != 0) {
        print_error("cannot write the output: %s", strerror(errno));
        return STATUS_FAILED;
    }
    return status;
}
