/* Telling the user why a call did nothing. */
#ifndef HOSTMETAL_RUNTIME_REFUSAL_H
#define HOSTMETAL_RUNTIME_REFUSAL_H

#include <stdatomic.h>

#include "runtime/class.h"

/* The call that the program made: a message, or else a C function. */
struct call {
    const void *receiver;
    union {
        SEL selector;
        const char *function;
    };
};

#define THIS_METHOD ((struct call){.receiver = self, .selector = selector})
#define THIS_FUNCTION ((struct call){.function = __func__})

/* The call breaks a rule. Goes to stderr and to the report file. */
__attribute__((format(printf, 2, 3), cold)) void refuse(struct call call, const char *format, ...);
/* The call works here, but would not on a Mac. Goes to stderr, once for each flag. */
__attribute__((format(printf, 3, 4), cold)) void warn_once(struct call call, atomic_flag *warned,
                                                           const char *format, ...);
/* The call was right, but the system ran out of something. Goes to stderr. */
__attribute__((format(printf, 2, 3), cold)) void report_failure(struct call call,
                                                                const char *format, ...);
/* As report_failure(): "cannot ACTION", and the text of errno. */
__attribute__((cold)) void report_errno(struct call call, const char *action);

/* Zeroed memory, or NULL with a message. */
void *allocate(struct call call, size_t size);

/* Gives the truth of `condition`, and refuses when it is false. */
#define REQUIRE(call, condition, ...) ((condition) || (refuse(call, __VA_ARGS__), false))

/* The name that a user knows an object's class by, such as MTLTexture; "nil" for NULL. */
const char *public_class_name(const void *object);
/* Replaces control characters, so that a user's text stays on its line. */
void make_printable(char *text);

#endif
