#include "runner/options.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/target.h"
#include "settings/table.h"

void complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("vkmetal conformance: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

enum option_id {
    OPTION_LIST,
    OPTION_EXCLUDE,
    OPTION_CLASS,
    OPTION_IMPLEMENTATION,
    OPTION_DEVICE,
    OPTION_VALIDATION,
    OPTION_FORCE_MIRROR,
    OPTION_LAYER_ABOVE,
    OPTION_LAYER_BENEATH,
    OPTION_LAYER_LOWEST,
    OPTION_JUNIT,
    OPTION_TIMEOUT,
    OPTION_JOBS,
    OPTION_SEED,
    OPTION_VERBOSE,
    OPTION_CASE,
    OPTION_HELP,
};

/* A value with bars lists its choices; they are numbered from 0. */
static const struct option_row {
    const char *name;
    const char *value;
    const char *help;
} rows[] = {
    [OPTION_LIST] = {"--list", NULL, "print the chosen cases and their classes"},
    [OPTION_EXCLUDE] = {"--exclude", "PATTERN", "leave out the cases that match"},
    [OPTION_CLASS] = {"--class", "spec|vkmetal|all", "default: all; spec for a driver"},
    [OPTION_IMPLEMENTATION] = {"--implementation", "layer|driver",
                               "vkmetal's (default) or the driver's own"},
    [OPTION_DEVICE] = {"--device", "INDEX", "physical device (default 0)"},
    [OPTION_VALIDATION] = {"--validation", "auto|on|off", "Khronos layer (auto: if installed)"},
    [OPTION_FORCE_MIRROR] = {"--force-mirror", NULL, "have the layer share images by copying"},
    [OPTION_LAYER_ABOVE] = {"--layer-above", "NAME", "add a layer above vkmetal's"},
    [OPTION_LAYER_BENEATH] = {"--layer-beneath", "NAME", "add a layer beneath vkmetal's"},
    [OPTION_LAYER_LOWEST] = {"--layer-lowest", "NAME", "add a layer beneath the Khronos layer"},
    [OPTION_JUNIT] = {"--junit", "FILE", "write the results as JUnit XML"},
    [OPTION_TIMEOUT] = {"--timeout", "SECONDS", "limit for each case (default 120)"},
    [OPTION_JOBS] = {"--jobs", "COUNT", "cases to run at once (default 1)"},
    [OPTION_SEED] = {"--seed", "NUMBER", "of the random sequences (default 1)"},
    [OPTION_VERBOSE] = {"--verbose", NULL, "show the output of passing cases too"},
    [OPTION_CASE] = {"--case", "NAME", "run one case in this process, to debug it"},
    [OPTION_HELP] = {"--help", NULL, "print this text"},
};

void options_print_help(void)
{
    puts("Usage: vkmetal conformance [OPTION]... [PATTERN]...\n\n"
         "Tests an implementation of VK_EXT_metal_objects and VK_EXT_external_memory_metal.\n"
         "A pattern is part of a case's name, or a whole name with * and ? wildcards.\n");
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        printf("  %s %-*s %s\n", rows[i].name, 30 - (int)strlen(rows[i].name),
               rows[i].value ? rows[i].value : "", rows[i].help);
    puts("\nExit status: 0 if no case failed, 1 if one did, 2 if the run could not be made.");
}

static bool parse_choice(const struct option_row *row, const char *value, unsigned *index)
{
    const char *choice = row->value;
    for (*index = 0; *choice; ++*index) {
        const size_t length = strcspn(choice, "|");
        if (strlen(value) == length && strncmp(choice, value, length) == 0)
            return true;
        choice += length + (choice[length] == '|');
    }
    complain("%s takes %s, not '%s'", row->name, row->value, value);
    return false;
}

static bool parse_number(const struct option_row *row, const char *value, uint32_t least,
                         uint32_t most, uint32_t *number)
{
    char *end;
    errno = 0;
    const long long parsed = strtoll(value, &end, 10);
    if (errno || end == value || *end || parsed < least || parsed > most) {
        complain("%s takes a number from %u to %u, not '%s'", row->name, least, most, value);
        return false;
    }
    *number = (uint32_t)parsed;
    return true;
}

static bool add_layer(const char **layers, const char *name)
{
    for (size_t i = 0; i < TARGET_MAX_LAYERS; i++) {
        if (!layers[i]) {
            layers[i] = name;
            return true;
        }
    }
    complain("at most %d layers can be added in each place", TARGET_MAX_LAYERS);
    return false;
}

static bool add_pattern(struct patterns *patterns, const char *pattern)
{
    if (patterns->count == OPTIONS_MAX_PATTERNS) {
        complain("at most %d patterns can be given", OPTIONS_MAX_PATTERNS);
        return false;
    }
    patterns->items[patterns->count++] = pattern;
    return true;
}

/* As `vkmetal run` does, through the environment. */
static bool set_force_mirror(struct options *options, const char *value)
{
    const struct setting *setting = setting_find("force_mirror", "conformance");
    return setting_parse_switch(setting, value, setting->flag, &options->force_mirror) &&
           setenv(setting->variable, options->force_mirror ? "1" : "0", 1) == 0;
}

static bool apply(struct options *options, enum option_id id, const char *value)
{
    const struct option_row *row = &rows[id];
    unsigned choice = 0;
    if (row->value && strchr(row->value, '|') && !parse_choice(row, value, &choice))
        return false;
    switch (id) {
    case OPTION_LIST:
        options->list = true;
        break;
    case OPTION_EXCLUDE:
        return add_pattern(&options->exclude, value);
    case OPTION_CLASS:
        options->classes[CLASS_SPEC] = choice != CLASS_VKMETAL;
        options->classes[CLASS_VKMETAL] = choice != CLASS_SPEC;
        break;
    case OPTION_IMPLEMENTATION:
        target.driver_only = choice == 1;
        break;
    case OPTION_DEVICE:
        return parse_number(row, value, 0, UINT32_MAX, &target.device_index);
    case OPTION_VALIDATION:
        target.validation = (enum validation_mode)choice;
        break;
    case OPTION_FORCE_MIRROR:
        return set_force_mirror(options, *value ? value : "true");
    case OPTION_LAYER_ABOVE:
        return add_layer(target.layers_above, value);
    case OPTION_LAYER_BENEATH:
        return add_layer(target.layers_beneath, value);
    case OPTION_LAYER_LOWEST:
        return add_layer(target.layers_lowest, value);
    case OPTION_JUNIT:
        options->junit_path = value;
        break;
    case OPTION_TIMEOUT:
        return parse_number(row, value, 1, 86400, &options->timeout_seconds);
    case OPTION_JOBS:
        return parse_number(row, value, 1, OPTIONS_MAX_JOBS, &options->jobs);
    case OPTION_SEED:
        return parse_number(row, value, 0, UINT32_MAX, &target.seed);
    case OPTION_VERBOSE:
        options->verbose = true;
        break;
    case OPTION_CASE:
        options->single_case = value;
        break;
    case OPTION_HELP:
        options->help = true;
        break;
    }
    return true;
}

/* Reads the option at `*index`, as "--name value" or "--name=value", and steps over its value. */
static bool parse_option(char **argv, int *index, struct options *options)
{
    const char *argument = argv[*index];
    const size_t length = strcspn(argument, "=");
    for (size_t id = 0; id < COUNT_OF(rows); id++) {
        const struct option_row *row = &rows[id];
        if (strlen(row->name) != length || strncmp(row->name, argument, length) != 0)
            continue;
        const bool attached = argument[length] == '=';
        const bool is_setting = id == OPTION_FORCE_MIRROR;
        const char *following = attached ? NULL : argv[*index + 1];
        if (row->value ? !attached && !following : attached && !is_setting) {
            complain("%s takes %s", row->name, row->value ? row->value : "no value");
            return false;
        }
        /* "on" is also a part of many names, so it would quietly choose those cases. */
        if (!row->value && following && setting_is_switch_word(following)) {
            if (is_setting)
                complain("write %s=%s, with no space", row->name, following);
            else
                complain("%s takes no value; to choose cases with '%s', put that first", row->name,
                         following);
            return false;
        }
        const char *value = attached ? argument + length + 1 : row->value ? argv[++*index] : "";
        return apply(options, (enum option_id)id, value);
    }
    complain("unknown option '%s'; see --help", argument);
    return false;
}

bool options_parse(int argc, char **argv, struct options *options)
{
    *options = (struct options){.timeout_seconds = 120, .jobs = 1};
    for (int i = 1; i < argc; i++)
        if (argv[i][0] == '-' ? !parse_option(argv, &i, options)
                              : !add_pattern(&options->include, argv[i]))
            return false;
    if (options->force_mirror && target.driver_only) {
        complain(
            "--force-mirror is a setting of the layer, which --implementation driver leaves out");
        return false;
    }
    if (!options->classes[CLASS_SPEC] && !options->classes[CLASS_VKMETAL]) {
        options->classes[CLASS_SPEC] = true;
        options->classes[CLASS_VKMETAL] = !target.driver_only;
    }
    return true;
}

bool pattern_matches(const char *pattern, const char *name)
{
    return strpbrk(pattern, "*?[") ? fnmatch(pattern, name, 0) == 0 : strstr(name, pattern) != NULL;
}

static bool any_matches(const struct patterns *patterns, const char *name)
{
    for (size_t i = 0; i < patterns->count; i++)
        if (pattern_matches(patterns->items[i], name))
            return true;
    return false;
}

bool options_select(const struct options *options, const struct test_case *test_case)
{
    return options->classes[test_case->case_class] &&
           (!options->include.count || any_matches(&options->include, test_case->name)) &&
           !any_matches(&options->exclude, test_case->name);
}

const char *class_name(enum case_class case_class)
{
    return case_class == CLASS_SPEC ? "spec" : "vkmetal";
}
