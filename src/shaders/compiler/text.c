#include "compiler/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void text_add_bytes(struct text *text, const char *bytes, size_t size)
{
    if (text->is_spoiled)
        return;
    if (!text->at || text->size + size >= text->capacity) {
        const size_t capacity = text->size + text->size / 2 + size + 64;
        char *grown = realloc(text->at, capacity);
        if (!grown) {
            text->is_spoiled = true;
            return;
        }
        text->at = grown;
        text->capacity = capacity;
    }
    memcpy(text->at + text->size, bytes, size);
    text->size += size;
    text->at[text->size] = '\0';
}

void text_add(struct text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_printf(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *piece;
    const int size = vasprintf(&piece, format, arguments);
    va_end(arguments);
    if (size < 0) {
        text->is_spoiled = true;
        return;
    }
    text_add_bytes(text, piece, (size_t)size);
    free(piece);
}

const char *text_string(const struct text *text)
{
    return text->at ? text->at : "";
}

bool text_check(const struct text *text, struct shader_error *error)
{
    return ALLOCATED(error, !text->is_spoiled);
}

void text_free(struct text *text)
{
    free(text->at);
    *text = (struct text){0};
}

bool text_read(struct text *text, int descriptor, size_t limit)
{
    char block[16 << 10];
    for (ssize_t size; (size = read(descriptor, block, sizeof(block))) != 0;) {
        if (size < 0 && errno == EINTR)
            continue;
        if (size < 0)
            return false;
        text_add_bytes(text, block, (size_t)size);
        if (text->is_spoiled || text->size > limit) {
            errno = text->is_spoiled ? ENOMEM : EFBIG;
            return false;
        }
    }
    return true;
}

bool text_read_path(struct text *text, const char *path, size_t limit)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    const bool is_read = text_read(text, descriptor, limit);
    const int cause = errno;
    close(descriptor);
    errno = cause;
    return is_read;
}

bool write_fully(int descriptor, const char *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(descriptor, bytes + done, size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

bool fail(struct shader_error *error, enum shader_fault fault, const char *format, ...)
{
    /* An argument may be the error's own text. */
    struct shader_error made = {.fault = fault};
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): it has just been started. */
    vsnprintf(made.text, sizeof(made.text), format, arguments);
    va_end(arguments);
    /* A cut may have split a character. */
    size_t size = strlen(made.text);
    if (size == sizeof(made.text) - 1) {
        while (size && (unsigned char)made.text[size - 1] >= 0x80)
            made.text[--size] = '\0';
    }
    *error = made;
    return false;
}

bool fail_errno(struct shader_error *error, const char *action)
{
    return fail(error, SHADER_SYSTEM, "cannot %s: %s", action, strerror(errno));
}

bool read_setting(const char *name, uint64_t usual, uint64_t *value, struct shader_error *error)
{
    const char *given = getenv(name);
    *value = usual;
    if (!given || !*given)
        return true;
    *value = strtoull(given, NULL, 10);
    return CHECK(error, !given[strspn(given, "0123456789")],
                 "%s is \"%s\", which is not a whole number", name, given);
}
