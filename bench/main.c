/* Runs the chosen rows, each on each driver in a process of its own. */
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "page.h"
#include "timing.h"
#include "work/work.h"

enum {
    EXIT_USAGE = 2
};

struct options {
    bool rows[MAX_ROWS];
    bool some_rows;
    const char *driver;
    const char *docs_folder;
};

static void print_help(void)
{
    puts("Usage: vkmetal-bench [OPTION]... [ROW]...\n\n"
         "Measures each row beside its baseline. A row's name may have * and ? wildcards.\n\n"
         "  --driver NAME   only lavapipe, or only swiftshader\n"
         "  --rounds COUNT  rounds of each comparison (default 61)\n"
         "  --quick         the least work that runs every row; the figures mean nothing\n"
         "  --write FOLDER  rewrite the figures of FOLDER/performance.md, and its chart\n\n"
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

static unsigned parse_rounds(const char *text)
{
    char *end;
    const long rounds = strtol(text, &end, 10);
    if (*end || rounds < 1 || rounds > MAX_ROUNDS)
        refuse("the rounds must number from 1 to 1001, not ", text);
    return (unsigned)rounds;
}

static const char *parse_driver(const char *name)
{
    for (size_t i = 0; i < DRIVER_COUNT; i++) {
        if (strcmp(name, drivers[i].name) == 0)
            return drivers[i].name;
    }
    refuse("no driver is named ", name);
}

static struct options parse(char **argument)
{
    struct options options = {.some_rows = false};
    while (*++argument) {
        if (strcmp(*argument, "--help") == 0) {
            print_help();
            exit(EXIT_SUCCESS);
        } else if (strcmp(*argument, "--driver") == 0) {
            options.driver = parse_driver(take_value(&argument));
        } else if (strcmp(*argument, "--rounds") == 0) {
            effort.rounds = parse_rounds(take_value(&argument));
        } else if (strcmp(*argument, "--quick") == 0) {
            effort = (struct effort){.rounds = 1, .round_ns = 0, .divisor = 100};
        } else if (strcmp(*argument, "--write") == 0) {
            options.docs_folder = take_value(&argument);
        } else {
            choose_rows(&options, *argument);
        }
    }
    if (options.docs_folder && (options.some_rows || options.driver))
        refuse("--write needs every row on both drivers", "");
    return options;
}

/* Shared with the children, which fill it. */
static struct results *results;
static size_t current_driver;

static void measure_row(size_t row)
{
    results->figures[row][current_driver] = rows[row].measure();
}

static void describe_driver(size_t unused)
{
    (void)unused;
    const struct context *ctx = CONTEXT(.no_validation = true, .no_device = true);
    VkPhysicalDeviceDriverProperties driver = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 properties = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &driver};
    vkGetPhysicalDeviceProperties2(ctx->physical_device, &properties);
    snprintf(results->driver_versions[current_driver], sizeof results->driver_versions[0], "%s",
             *driver.driverInfo ? driver.driverInfo : ctx->properties.deviceName);
}

static bool run_in_child(void (*run)(size_t row), size_t row)
{
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        setenv("VK_DRIVER_FILES", drivers[current_driver].manifest, 1);
        setenv("VK_LAYER_PATH", LAYER_PATH, 1);
        /* Mesa's implicit device-selection layer looks for a display. */
        setenv("NODEVICE_SELECT", "1", 1);
        case_run(&(const struct test_case){.run = run, .row = row});
        exit(EXIT_SUCCESS);
    }
    int status = 0;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

/* printf would count the bytes of × and µ. */
static void print_column(const char *text, int width)
{
    for (const char *byte = text; *byte; byte++)
        width += (*byte & 0xc0) == 0x80;
    printf("%-*s", width, text);
}

static void print_result(const struct row *row, const struct figure *figure)
{
    print_column(format_figure(row, figure).letters, 29);
    print_column(format_times(figure).letters, 22);
    if (row->bound != UNBOUNDED)
        printf("%s %s", row_meets(row, row->limit, figure->value) ? "meets" : "MISSES",
               format_value(row, row->limit).letters);
    if (row->aim && row_meets(row, row->aim, figure->value))
        printf(" and the aim, %s", format_value(row, row->aim).letters);
    putchar('\n');
}

/* Returns whether every chosen row gave a figure. */
static bool run_driver(const struct options *options)
{
    const struct driver *driver = &drivers[current_driver];
    if (access(driver->manifest, R_OK) != 0 || !run_in_child(describe_driver, 0)) {
        fprintf(stderr, "vkmetal-bench: %s is not installed, or does not start\n", driver->name);
        return false;
    }
    printf("%s: %s\n  %-24s%-29s%s\n", driver->name, results->driver_versions[current_driver],
           "row", "median (quartiles)", "work / baseline");
    bool complete = true;
    for (size_t i = 0; i < row_count; i++) {
        if (options->some_rows && !options->rows[i])
            continue;
        printf("  %-24s", rows[i].name);
        if (run_in_child(measure_row, i)) {
            print_result(&rows[i], &results->figures[i][current_driver]);
        } else {
            puts("FAILED");
            complete = false;
        }
    }
    return complete;
}

int main(int argc, char **argv)
{
    (void)argc;
    const struct options options = parse(argv);
    if (options.docs_folder && !page_is_writable(options.docs_folder))
        return EXIT_USAGE;
    results =
        mmap(NULL, sizeof *results, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (results == MAP_FAILED) {
        perror("vkmetal-bench");
        return EXIT_FAILURE;
    }
    results->rounds = effort.rounds;
    bool complete = true;
    for (; current_driver < DRIVER_COUNT; current_driver++) {
        if (!options.driver || options.driver == drivers[current_driver].name)
            complete &= run_driver(&options);
    }
    if (complete && options.docs_folder)
        complete = page_write(options.docs_folder, results);
    return complete ? EXIT_SUCCESS : EXIT_FAILURE;
}
