#include "transcript.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    LINE_SIZE = 160
};

struct line {
    struct line *next;
    char text[LINE_SIZE];
};

void transcript_add(struct transcript *transcript, const char *format, ...)
{
    struct line *line = case_alloc(sizeof(*line));
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line->text, sizeof(line->text), format, arguments);
    va_end(arguments);
    *(transcript->last ? &transcript->last->next : &transcript->first) = line;
    transcript->last = line;
}

void transcript_add_bytes(struct transcript *transcript, const char *what, struct bytes bytes)
{
    uint64_t hash = 0xcbf29ce484222325; /* FNV-1a */
    for (size_t i = 0; i < bytes.size; i++)
        hash = (hash ^ bytes.data[i]) * 0x100000001b3;
    transcript_add(transcript, "%s: %zu bytes, hash %016" PRIx64, what, bytes.size, hash);
}

static const char *describe(const struct line *without, const struct line *with)
{
    const size_t size = 3 * (size_t)LINE_SIZE;
    char *text = case_alloc(size);
    snprintf(text, size, "\"%s\" without vkmetal, \"%s\" with it",
             without ? without->text : "nothing", with ? with->text : "nothing");
    return text;
}

const char *transcript_difference(const struct transcript *without, const struct transcript *with)
{
    const struct line *left = without->first, *right = with->first;
    while (left && right && strcmp(left->text, right->text) == 0) {
        left = left->next;
        right = right->next;
    }
    return left || right ? describe(left, right) : NULL;
}

const char *transcript_omission(const struct transcript *without, const struct transcript *with)
{
    const struct line *left = without->first;
    for (const struct line *right = with->first; left && right; right = right->next) {
        if (strcmp(left->text, right->text) == 0)
            left = left->next;
    }
    return left ? describe(left, NULL) : NULL;
}
