/* The command line of a program made of cases. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "runner/junit.h"
#include "runner/layer_path.h"
#include "runner/options.h"
#include "runner/process.h"
#include "settings/home.h"

enum {
    EXIT_NO_RUN = 2
};

static int run_single(const char *name, const struct test_case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(cases[i].name, name) == 0) {
            case_run(&cases[i]);
            return CASE_PASSED;
        }
    }
    complain("no case is named '%s'; see --list", name);
    return EXIT_NO_RUN;
}

/* A mistyped pattern, or two cases of one name, would silently leave cases out. */
static bool names_are_sound(const struct options *options, const struct test_case *cases,
                            size_t count)
{
    for (size_t i = 1; i < count; i++) {
        if (strcmp(cases[i - 1].name, cases[i].name) == 0) {
            complain("two cases are named '%s'", cases[i].name);
            return false;
        }
    }
    for (size_t pattern = 0; pattern < options->include.count; pattern++) {
        size_t i = 0;
        while (i < count && !pattern_matches(options->include.items[pattern], cases[i].name))
            i++;
        if (i == count) {
            complain("no case matches '%s'; see --list", options->include.items[pattern]);
            return false;
        }
    }
    return true;
}

static void print_indented(const char *text)
{
    while (*text) {
        const size_t length = strcspn(text, "\n");
        printf("    | %.*s\n", (int)length, text);
        text += length + (text[length] == '\n');
    }
}

static void print_progress(const struct options *options, const struct result *result, size_t done,
                           size_t count)
{
    static const char *const words[] = {"pass", "FAIL", "skip"};
    printf("[%*zu/%zu] %s %s%s%s\n", snprintf(NULL, 0, "%zu", count), done, count,
           words[result->verdict], result->test_case->name, result->reason[0] ? ": " : "",
           result->reason);
    if (result->output && strcmp(result->output, result->reason) != 0 &&
        (options->verbose || result->verdict == VERDICT_FAILED))
        print_indented(result->output);
    fflush(stdout);
}

static void print_totals(const size_t totals[VERDICT_COUNT])
{
    printf("%zu passed, %zu failed, %zu skipped\n", totals[VERDICT_PASSED], totals[VERDICT_FAILED],
           totals[VERDICT_SKIPPED]);
}

/* Returns the number of failures. */
static size_t print_summary(const struct result *results, size_t count)
{
    size_t totals[VERDICT_COUNT] = {0};
    size_t by_class[2][VERDICT_COUNT] = {0};
    putchar('\n');
    for (size_t i = 0; i < count; i++) {
        const struct test_case *test_case = results[i].test_case;
        totals[results[i].verdict]++;
        by_class[test_case->case_class][results[i].verdict]++;
        if (results[i].verdict == VERDICT_FAILED)
            printf("Failed (%s): %s\n", class_name(test_case->case_class), test_case->name);
    }
    fputs("Required by the specification: ", stdout);
    print_totals(by_class[CLASS_SPEC]);
    fputs("Promised only by vkmetal:      ", stdout);
    print_totals(by_class[CLASS_VKMETAL]);
    print_totals(totals);
    return totals[VERDICT_FAILED];
}

static int cannot_write(const char *path)
{
    complain("cannot write %s: %s", path, strerror(errno));
    return EXIT_NO_RUN;
}

static FILE *open_for_writing(const char *path)
{
    char *expanded = home_expand(path);
    if (!expanded) {
        complain("cannot expand %s: %s", path, home_error(errno));
        return NULL;
    }
    FILE *file = fopen(expanded, "we");
    if (!file)
        cannot_write(expanded);
    free(expanded);
    return file;
}

static int run_chosen(int argc, char **argv, const struct options *options, struct result *results,
                      size_t count)
{
    /* Opened first, so that a bad path does not cost a whole run. */
    FILE *junit = options->junit_path ? open_for_writing(options->junit_path) : NULL;
    if (options->junit_path && !junit)
        return EXIT_NO_RUN;
    int status = EXIT_NO_RUN;
    const struct result *obstacle =
        process_run_all(argc, argv, options, results, count, print_progress);
    if (obstacle)
        complain("%s", obstacle->reason);
    else
        status = print_summary(results, count) ? EXIT_FAILURE : EXIT_SUCCESS;
    if (junit) {
        junit_write(junit, obstacle ? obstacle : results, obstacle ? 1 : count);
        const bool failed = ferror(junit);
        if (fclose(junit) != 0 || failed)
            return cannot_write(options->junit_path);
    }
    return status;
}

int main(int argc, char **argv)
{
    struct options options;
    if (!options_parse(argc, argv, &options))
        return EXIT_NO_RUN;
    if (options.help) {
        options_print_help();
        return EXIT_SUCCESS;
    }
    layer_path_add(argv[0]);
    /* Mesa built without memfd keeps its memory in a file there, and maps none without it. */
    setenv("XDG_RUNTIME_DIR", "/tmp", 0);
    size_t case_count;
    const struct test_case *cases = case_list(&case_count);
    if (options.single_case)
        return run_single(options.single_case, cases, case_count);
    if (!names_are_sound(&options, cases, case_count))
        return EXIT_NO_RUN;

    struct result *results = calloc(case_count + 1, sizeof(*results));
    if (!results) {
        complain("out of memory");
        return EXIT_NO_RUN;
    }
    size_t count = 0;
    for (size_t i = 0; i < case_count; i++)
        if (options_select(&options, &cases[i]))
            results[count++].test_case = &cases[i];

    int status = EXIT_SUCCESS;
    if (!count) {
        complain("the patterns and the class leave no case");
        status = EXIT_NO_RUN;
    } else if (options.list) {
        for (size_t i = 0; i < count; i++)
            printf("%-8s%s\n", class_name(results[i].test_case->case_class),
                   results[i].test_case->name);
    } else {
        status = run_chosen(argc, argv, &options, results, count);
    }
    for (size_t i = 0; i < count; i++)
        free(results[i].output);
    free(results);
    return status;
}
