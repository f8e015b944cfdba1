#include "program.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    /* exit() would run the driver's static destructors under its living threads. */
    fflush(NULL);
    _Exit(EXIT_FAILURE);
}

static uint32_t parse_frames(const char *text)
{
    char *end;
    long frames = strtol(text, &end, 10);
    if (*end || frames < 1 || frames > 10000000)
        fail("-n takes a number from 1 to 10000000, not \"%s\"", text);
    return (uint32_t)frames;
}

void parse_options(int argc, char **argv, struct options *options)
{
    const char *usage =
        options->frames ? "[-o OUTPUT.png] [-n FRAMES]" : "[-o OUTPUT.png] [INPUT.png]";
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0) {
            printf("Usage: %s %s\n", argv[0], usage);
            exit(EXIT_SUCCESS);
        }
        if (strcmp(argv[i], "-o") == 0 && i + 1 < argc)
            options->output = argv[++i];
        else if (strcmp(argv[i], "-n") == 0 && i + 1 < argc && options->frames)
            options->frames = parse_frames(argv[++i]);
        else if (argv[i][0] != '-' && !options->frames && !options->input)
            options->input = argv[i];
        else
            fail("cannot use \"%s\"; usage: %s %s", argv[i], argv[0], usage);
    }
}
