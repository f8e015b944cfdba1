/* The command line. */
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "page.h"
#include "survey.h"
#include "tables.h"
#include "work/work.h"

enum {
    EXIT_USAGE = 2,
    DEFAULT_SECONDS = 1800,
    MAX_SECONDS = 86400,
};

struct options {
    bool rows[MAX_ROWS];
    bool some_rows;
    const char *driver;
    const char *stacks;
    const char *docs_folder;
    bool here, version_here;
    struct budget budget;
};

static void print_help(void)
{
    puts("Usage: vkmetal-bench [OPTION]... [ROW]...\n\n"
         "Measures each row beside its baseline, in several processes, and prints Markdown.\n"
         "A row's name may have * and ? wildcards.\n\n"
         "  --driver NAME      only lavapipe, swiftshader or mesa26\n"
         "  --stacks FOLDER    where scripts/install-stacks put mesa26\n"
         "  --seconds COUNT    stop repeating after this long (default 1800)\n"
         "  --processes COUNT  the most processes for one figure (default 301)\n"
         "  --rounds COUNT     exactly this many rounds in each process\n"
         "  --quick            the least work that runs every row; the figures mean nothing\n"
         "  --write FOLDER     rewrite the figures of FOLDER/performance.md, and its chart\n"
         "  --here             measure in this process, on the environment's driver, and print\n"
         "                     the figure and the nanoseconds of the work and the baseline\n"
         "  --version-here     print the version of the environment's driver\n\n"
         "Rows:");
    for (size_t i = 0; i < row_count; i++)
        printf("  %-24s%s\n", rows[i].name, rows[i].work);
}

static _Noreturn void refuse(const char *problem, const char *argument)
{
    fprintf(stderr, "vkmetal-bench: %s%s; see --help\n", problem, argument);
    exit(EXIT_USAGE);
}

static void choose_rows(struct options *options, const char *pattern)
{
    bool found = false;
    for (size_t i = 0; i < row_count; i++) {
        if (fnmatch(pattern, rows[i].name, 0) == 0)
            options->some_rows = options->rows[i] = found = true;
    }
    if (!found)
        refuse("no row or option is named ", pattern);
}

static const char *take_value(char ***argument)
{
    if (!(*argument)[1])
        refuse("a value must follow ", **argument);
    return *++*argument;
}

static unsigned take_count(char ***argument, long most)
{
    const char *option = **argument, *text = take_value(argument);
    char *end, problem[64];
    const long count = strtol(text, &end, 10);
    snprintf(problem, sizeof problem, "%s takes a number from 1 to %ld, not ", option, most);
    if (*end || count < 1 || count > most)
        refuse(problem, text);
    return (unsigned)count;
}

static struct options parse(char **argument)
{
    struct options options = {.stacks = STACKS,
                              .budget = {.processes = MAX_PROCESSES, .seconds = DEFAULT_SECONDS}};
    while (*++argument) {
        if (strcmp(*argument, "--help") == 0) {
            print_help();
            exit(EXIT_SUCCESS);
        } else if (strcmp(*argument, "--driver") == 0) {
            options.driver = take_value(&argument);
        } else if (strcmp(*argument, "--stacks") == 0) {
            options.stacks = take_value(&argument);
        } else if (strcmp(*argument, "--seconds") == 0) {
            options.budget.seconds = take_count(&argument, MAX_SECONDS);
        } else if (strcmp(*argument, "--processes") == 0) {
            options.budget.processes = take_count(&argument, MAX_PROCESSES);
        } else if (strcmp(*argument, "--rounds") == 0) {
            effort.least_rounds = effort.most_rounds = take_count(&argument, MAX_ROUNDS);
            options.budget.rounds = *argument;
        } else if (strcmp(*argument, "--quick") == 0) {
            effort = (struct effort){.least_rounds = 1, .most_rounds = 1, .divisor = 100};
            options.budget.quick = true;
            options.budget.processes = 1;
        } else if (strcmp(*argument, "--write") == 0) {
            options.docs_folder = take_value(&argument);
        } else if (strcmp(*argument, "--here") == 0) {
            options.here = true;
        } else if (strcmp(*argument, "--version-here") == 0) {
            options.version_here = true;
        } else {
            choose_rows(&options, *argument);
        }
    }
    if (options.docs_folder && (options.some_rows || options.driver))
        refuse("--write needs every row on every driver", "");
    for (size_t i = 0; !options.some_rows && i < row_count; i++)
        options.rows[i] = true;
    return options;
}

static void print_figure(size_t row)
{
    const struct figure figure = rows[row].measure();
    printf("%.9g %.9g %.9g\n", figure.value, figure.work, figure.baseline);
}

static void print_version(size_t unused)
{
    (void)unused;
    driver_print_version();
}

static void run_here(const struct options *options)
{
    if (options->version_here)
        case_run(&(const struct test_case){.run = print_version});
    for (size_t i = 0; options->here && i < row_count; i++)
        if (options->rows[i])
            case_run(&(const struct test_case){.run = print_figure, .row = i});
}

/* Returns whether there is one, and all that are installed start. */
static bool choose_drivers(struct results *results, const struct options *options)
{
    struct driver drivers[DRIVER_COUNT];
    drivers_locate(drivers, options->stacks);
    bool is_known = !options->driver;
    for (const struct driver *driver = drivers; driver < drivers + DRIVER_COUNT; driver++) {
        if (options->driver && strcmp(options->driver, driver->name) != 0)
            continue;
        is_known = true;
        if (!driver_is_installed(driver)) {
            fprintf(stderr, "vkmetal-bench: %s is not installed\n", driver->name);
            continue;
        }
        const struct answer version =
            child_run(driver, (const char *const[]){"vkmetal-bench", "--version-here", NULL});
        if (version.outcome != OUTCOME_MEASURED) {
            fprintf(stderr, "vkmetal-bench: %s does not start\n", driver->name);
            return false;
        }
        results->versions[results->driver_count] = version;
        results->drivers[results->driver_count++] = *driver;
    }
    if (!is_known)
        refuse("no driver is named ", options->driver);
    return results->driver_count > 0;
}

int main(int argc, char **argv)
{
    (void)argc;
    const struct options options = parse(argv);
    if (options.here || options.version_here) {
        run_here(&options);
        return EXIT_SUCCESS;
    }
    if (options.docs_folder && !page_is_writable(options.docs_folder))
        return EXIT_USAGE;
    static struct results results;
    memcpy(results.chosen, options.rows, sizeof results.chosen);
    if (!choose_drivers(&results, &options))
        return EXIT_FAILURE;
    bool complete = survey(&results, &options.budget);
    tables_write(stdout, &results);
    if (complete && options.docs_folder)
        complete = page_write(options.docs_folder, &results);
    return complete ? EXIT_SUCCESS : EXIT_FAILURE;
}
