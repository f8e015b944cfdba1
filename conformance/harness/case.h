/* Declaring cases, and what lives as long as the running one. */
#ifndef HARNESS_CASE_H
#define HARNESS_CASE_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum case_class {
    CLASS_SPEC,    /* The specification requires it of every implementation. */
    CLASS_VKMETAL, /* Only vkmetal promises it. */
};

struct test_case {
    char *name; /* "folder.sentence", or "folder.sentence/row" */
    enum case_class case_class;
    void (*run)(size_t row);
    size_t row;
};

/* Defines and registers a case: CASE(SPEC, a_sentence_about_behaviour) { ... } */
#define CASE(kind, sentence)                                                                       \
    static void sentence(void);                                                                    \
    static void run_##sentence(size_t row)                                                         \
    {                                                                                              \
        (void)row;                                                                                 \
        sentence();                                                                                \
    }                                                                                              \
    __attribute__((constructor)) static void register_##sentence(void)                             \
    {                                                                                              \
        case_register(__FILE__, #sentence, NULL, CLASS_##kind, run_##sentence, 0);                 \
    }                                                                                              \
    static void sentence(void)

/* One case for each element of `table`, which has a `name`. The body sees the element as `row`. */
#define CASE_TABLE(kind, sentence, table)                                                          \
    static void sentence(const __typeof__((table)[0]) *row);                                       \
    static void run_##sentence(size_t row)                                                         \
    {                                                                                              \
        sentence(&(table)[row]);                                                                   \
    }                                                                                              \
    __attribute__((constructor)) static void register_##sentence(void)                             \
    {                                                                                              \
        for (size_t i = 0; i < COUNT_OF(table); i++)                                               \
            case_register(__FILE__, #sentence, (table)[i].name, CLASS_##kind, run_##sentence, i);  \
    }                                                                                              \
    static void sentence(const __typeof__((table)[0]) *row)

void case_register(const char *file, const char *sentence, const char *row_name,
                   enum case_class case_class, void (*run)(size_t row), size_t row);

/* Every registered case, sorted by name. */
const struct test_case *case_list(size_t *count);

/* Exit statuses of a process that runs one case. */
enum {
    CASE_PASSED = 0,
    CASE_FAILED = 1,
    CASE_CANNOT_RUN = 2,
    CASE_SKIPPED = 77,
};

/* Runs a case inside an autorelease pool, cleans up, and fails it if any message is left over. */
void case_run(const struct test_case *test_case);

/* End the process from any thread. A skip names the missing feature. */
_Noreturn void case_fail(const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
_Noreturn void case_skip(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* For a target on which no case can run, such as a device that is not there. */
_Noreturn void case_abandon_run(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Says what the case is doing; a failure prints the latest note. */
void case_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Calls `function(argument)` when the case ends, latest first. Thread-safe. */
void case_defer(void (*function)(void *argument), void *argument);

/* Zeroed memory that is freed when the case ends. */
void *case_alloc(size_t size) __attribute__((returns_nonnull));

/* Checks that an owned Metal or Core Foundation object is not nil; releases it when the
 * case ends. */
#define KEEP(object) ((__typeof__(object))case_keep(__FILE__, __LINE__, #object, (object)))
void *case_keep(const char *file, int line, const char *expression, void *object);

#endif
