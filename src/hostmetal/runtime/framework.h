/* How a folder tells the library of its classes. */
#ifndef HOSTMETAL_RUNTIME_FRAMEWORK_H
#define HOSTMETAL_RUNTIME_FRAMEWORK_H

#include "runtime/class.h"

/* Frameworks start from the top down, as a fork takes outer locks first. */
enum framework_level {
    LEVEL_RUNTIME,
    LEVEL_DISPATCH,
    LEVEL_FOUNDATION,
    LEVEL_SHARE,
    LEVEL_SURFACE,
    LEVEL_METAL,
    LEVEL_ABOVE_METAL,
};

struct framework {
    enum framework_level level;
    struct class_spec *const *classes;        /* In any order; ends with NULL. May be NULL. */
    const struct category *const *categories; /* Likewise. */
    void (*init)(void);                       /* Runs once every class exists. May be NULL. */
};

#define CLASSES(...) ((struct class_spec *const[]){__VA_ARGS__, NULL})
#define CATEGORIES(...) ((const struct category *const[]){__VA_ARGS__, NULL})

/* FRAMEWORK(name, .level = ..., .classes = CLASSES(&a_class, ...), .init = ...); */
#define FRAMEWORK(name, ...)                                                                       \
    static const struct framework name##_framework = {__VA_ARGS__};                                \
    static const struct framework *name##_entry                                                    \
        __attribute__((section("hostmetal_frameworks"), used)) = &name##_framework

#endif
