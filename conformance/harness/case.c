#include "harness/case.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <vkmetal/metal.h>

#include "harness/messages.h"

struct deferred {
    struct deferred *next;
    void (*function)(void *argument);
    void *argument;
};

static struct test_case *cases;
static size_t case_count;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct deferred *cleanups;
/* Freed last, since cleanups and messages use this memory. */
static struct deferred *allocations;
static _Thread_local char note[256];

static void *reallocate(void *memory, size_t size)
{
    memory = realloc(memory, size ? size : 1);
    if (!memory)
        case_fail(__FILE__, __LINE__, "out of memory for %zu bytes", size);
    return memory;
}

/* The start of the path component that ends just before `end`. */
static const char *component_before(const char *path, const char *end)
{
    while (end > path && end[-1] != '/')
        end--;
    return end;
}

void case_register(const char *file, const char *sentence, const char *row_name,
                   enum case_class case_class, void (*run)(size_t row), size_t row)
{
    const char *slash = strrchr(file, '/');
    const char *folder_end = slash ? slash : file;
    const char *folder = component_before(file, folder_end);
    const size_t size = strlen(folder) + strlen(sentence) + (row_name ? strlen(row_name) : 0) + 3;
    char *name = reallocate(NULL, size);
    snprintf(name, size, "%.*s.%s%s%s", (int)(folder_end - folder), folder, sentence,
             row_name ? "/" : "", row_name ? row_name : "");
    cases = reallocate(cases, (case_count + 1) * sizeof(*cases));
    cases[case_count++] = (struct test_case){name, case_class, run, row};
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(((const struct test_case *)left)->name, ((const struct test_case *)right)->name);
}

const struct test_case *case_list(size_t *count)
{
    if (case_count)
        qsort(cases, case_count, sizeof(*cases), compare_names);
    *count = case_count;
    return cases;
}

static void push(struct deferred **list, void (*function)(void *argument), void *argument)
{
    struct deferred *entry = reallocate(NULL, sizeof(*entry));
    pthread_mutex_lock(&lock);
    *entry = (struct deferred){*list, function, argument};
    *list = entry;
    pthread_mutex_unlock(&lock);
}

static void drain(struct deferred **list)
{
    while (*list) {
        struct deferred *entry = *list;
        *list = entry->next;
        entry->function(entry->argument);
        free(entry);
    }
}

void case_defer(void (*function)(void *argument), void *argument)
{
    push(&cleanups, function, argument);
}

void *case_alloc(size_t size)
{
    void *memory = memset(reallocate(NULL, size), 0, size);
    push(&allocations, free, memory);
    return memory;
}

static void release(void *object)
{
    vkmtl_release(object);
}

void *case_keep(const char *file, int line, const char *expression, void *object)
{
    if (!object)
        case_fail(file, line, "%s is nil", expression);
    case_defer(release, object);
    return object;
}

void case_run(const struct test_case *test_case)
{
    vkmtl_autorelease_pool *pool = vkmtl_autorelease_pool_push();
    test_case->run(test_case->row);
    case_note("cleaning up");
    drain(&cleanups);
    vkmtl_autorelease_pool_pop(pool);
    EXPECT_NO_MESSAGES();
    drain(&allocations);
}

void case_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof(note), format, arguments);
    va_end(arguments);
}

/* Skips exit handlers: the case's devices and threads are still at work. */
static _Noreturn void leave(int status)
{
    fputc('\n', stderr);
    fflush(NULL);
    _exit(status);
}

void case_fail(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s:%d: ", component_before(file, file + strlen(file)), line);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    if (note[0])
        fprintf(stderr, " (%s)", note);
    leave(CASE_FAILED);
}

void case_skip(const char *format, ...)
{
    EXPECT_NO_MESSAGES();
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    leave(CASE_SKIPPED);
}

void case_abandon_run(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    leave(CASE_CANNOT_RUN);
}
