/* vkmetal run: turns flags into the environment, then becomes the program. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "command.h"
#include "paths.h"
#include "settings/home.h"
#include "settings/table.h"
#include "strict.h"

static const char *const value_names[] = {
    [SETTING_SWITCH] = "",
    [SETTING_FOLDER] = " FOLDER",
    [SETTING_FILE] = " FILE",
    [SETTING_LIST] = " LIST",
};

static void print_usage(void)
{
    puts("Usage: vkmetal run [OPTION...] [--] PROGRAM [ARGUMENT...]\n\n"
         "Runs PROGRAM with " VKMETAL_LAYER_NAME " above any other layers, and passes on\n"
         "its exit status and signals.\n\n"
         "Options:\n"
         "  --strict\n"
         "      End with a summary, and fail if a rule was broken or hostmetal refused a call.");
    for (size_t i = 0; i < setting_count; i++) {
        const struct setting *setting = &setting_table[i];
        printf("  %s%s  (%s)\n      %s\n", setting->flag, value_names[setting->kind],
               setting->variable, setting->description);
    }
    puts("\nA switch also takes a value after an equals sign, as in --trace=off.");
}

static const struct setting *find_flag(const char *argument)
{
    size_t length = strcspn(argument, "=");
    for (size_t i = 0; i < setting_count; i++) {
        const char *flag = setting_table[i].flag;
        if (strlen(flag) == length && strncmp(flag, argument, length) == 0)
            return &setting_table[i];
    }
    fprintf(stderr, "vkmetal: unknown option \"%s\"; the options are --strict", argument);
    for (size_t i = 0; i < setting_count; i++)
        fprintf(stderr, ", %s", setting_table[i].flag);
    fputc('\n', stderr);
    return NULL;
}

static bool set_joined(const char *variable, const char *head, char separator, const char *tail)
{
    char *joined;
    if (asprintf(&joined, "%s%c%s", head, separator, tail) < 0) {
        print_error("out of memory");
        return false;
    }
    bool done = set_variable(variable, joined);
    free(joined);
    return done;
}

static bool export_path(const char *variable, const char *path)
{
    if (*path == '/')
        return set_variable(variable, path);
    /* The program may change folder before the layer writes. */
    char folder[PATH_MAX];
    if (!getcwd(folder, sizeof folder)) {
        print_error("cannot find the current folder: %s", strerror(errno));
        return false;
    }
    return set_joined(variable, folder, '/', path);
}

static bool export_setting(const struct setting *setting, const char *value)
{
    if (setting->kind == SETTING_SWITCH) {
        bool on;
        return setting_parse_switch(setting, value, setting->flag, &on) &&
               set_variable(setting->variable, on ? "1" : "0");
    }
    if (setting->kind == SETTING_LIST) {
        const char *earlier = getenv(setting->variable);
        return earlier && *earlier ? set_joined(setting->variable, earlier, ',', value)
                                   : set_variable(setting->variable, value);
    }
    char *path = home_expand(value);
    if (!path) {
        print_error("cannot expand %s: %s", value, home_error(errno));
        return false;
    }
    bool done = export_path(setting->variable, path);
    free(path);
    return done;
}

/*
 * In "--trace true ./tests" the program would be `true`, which succeeds. As the last argument such
 * a word can only be the program.
 */
static bool has_stray_value(char **flag)
{
    return flag[1] && flag[2] && setting_is_switch_word(flag[1]);
}

/* Exports the flag at `option`. Returns how many arguments it took: 0 after an error. */
static int apply_flag(char **option)
{
    const struct setting *setting = find_flag(option[0]);
    if (!setting)
        return 0;
    const char *equals = strchr(option[0], '=');
    if (setting->kind == SETTING_SWITCH && !equals && has_stray_value(option)) {
        print_error("write %s=%s, with no space; or put -- before a program named \"%s\"",
                    setting->flag, option[1], option[1]);
        return 0;
    }
    if (setting->kind == SETTING_SWITCH)
        return export_setting(setting, equals ? equals + 1 : "1");

    const char *value = equals ? equals + 1 : option[1];
    if (!value || !*value || (!equals && strncmp(value, "--", 2) == 0)) {
        print_error("%s needs a value: %s%s", setting->flag, setting->flag,
                    value_names[setting->kind]);
        return 0;
    }
    if (!export_setting(setting, value))
        return 0;
    return equals ? 1 : 2;
}

int run_command(char **arguments)
{
    bool strict = false;
    while (*arguments && **arguments == '-') {
        if (strcmp(*arguments, "--") == 0) {
            arguments++;
            break;
        }
        if (is_help_flag(*arguments)) {
            print_usage();
            return STATUS_OK;
        }
        if (strcmp(*arguments, "--strict") == 0) {
            if (has_stray_value(arguments)) {
                print_error("--strict takes no value; or put -- before a program named \"%s\"",
                            arguments[1]);
                return STATUS_USAGE;
            }
            strict = true;
            arguments++;
            continue;
        }
        int taken = apply_flag(arguments);
        if (!taken)
            return STATUS_USAGE;
        arguments += taken;
    }
    if (!*arguments) {
        print_error("no program to run; usage: vkmetal run [OPTION...] -- PROGRAM [ARGUMENT...]");
        return STATUS_USAGE;
    }
    if (!enable_layer())
        return STATUS_CANNOT_START;
    return strict ? run_strictly(arguments) : exec_program(arguments);
}
