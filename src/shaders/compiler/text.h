/* Growing strings, files as strings, and errors. */
#ifndef SHADERS_COMPILER_TEXT_H
#define SHADERS_COMPILER_TEXT_H

#include "engine.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Starts as all zero. Once memory has run out it stays spoiled, so one check serves many adds. */
struct text {
    char *at; /* Ends with a zero byte, unless it is NULL. */
    size_t size, capacity;
    bool is_spoiled;
};

void text_add_bytes(struct text *text, const char *bytes, size_t size);
void text_add(struct text *text, const char *string);
__attribute__((format(printf, 2, 3))) void text_printf(struct text *text, const char *format, ...);
/* Never NULL. */
const char *text_string(const struct text *text);
bool text_check(const struct text *text, struct shader_error *error);
void text_free(struct text *text);

/* These set errno: EFBIG for more than `limit` bytes. */
bool text_read(struct text *text, int descriptor, size_t limit);
bool text_read_path(struct text *text, const char *path, size_t limit);
bool write_fully(int descriptor, const char *bytes, size_t size);

/* These give false. */
__attribute__((format(printf, 3, 4))) bool fail(struct shader_error *error, enum shader_fault fault,
                                                const char *format, ...);
bool fail_errno(struct shader_error *error, const char *action);
/* Gives the truth of `condition`, and fails when it is false. */
#define CHECK(error, condition, ...)                                                               \
    ((condition) || (fail(error, SHADER_INVALID, __VA_ARGS__), false))
#define SUPPORTED(error, condition, ...)                                                           \
    ((condition) || (fail(error, SHADER_UNSUPPORTED, __VA_ARGS__), false))
#define ALLOCATED(error, pointer)                                                                  \
    ((pointer) || (fail(error, SHADER_SYSTEM, "memory ran out"), false))

/* A whole number from the environment. Anything else there is an error. */
bool read_setting(const char *name, uint64_t usual, uint64_t *value, struct shader_error *error);

#endif
