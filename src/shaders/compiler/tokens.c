#include "compiler/tokens.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_NESTING = 256
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_letter(char c)
{
    return ((c | 32) >= 'a' && (c | 32) <= 'z') || c == '_' || (unsigned char)c >= 0x80;
}

/* What is left of the preprocessor's lines counts as space. */
static const char *skip_space(const char *at)
{
    for (at += strspn(at, " \t\n\r\f\v"); *at == '#'; at += strspn(at, " \t\n\r\f\v"))
        at = strchrnul(at, '\n');
    return at;
}

static const char *end_of_token(const char *start)
{
    static const char pairs[][3] = {"::", "->", "==", "!=", "<=", "&&", "||", "<<"};
    const char *at = start + 1;
    if (is_digit(*start) || (*start == '.' && is_digit(*at))) {
        while (is_digit(*at) || is_letter(*at) || *at == '.' ||
               (*at == '\'' && (is_digit(at[1]) || is_letter(at[1]))) ||
               ((*at == '+' || *at == '-') && strchr("eEpP", at[-1])))
            at++;
    } else if (is_letter(*start)) {
        while (is_digit(*at) || is_letter(*at))
            at++;
    } else if (*start == '"' || *start == '\'') {
        while (*at && *at != *start && *at != '\n')
            at += *at == '\\' && at[1] && at[1] != '\n' ? 2 : 1;
        at += *at == *start;
    } else {
        for (size_t i = 0; i < COUNT_OF(pairs); i++) {
            if (!strncmp(start, pairs[i], 2))
                return start + 2;
        }
    }
    return at;
}

static bool pair_brackets(struct tokens *tokens, struct shader_error *error)
{
    static const char openers[] = "([{", closers[] = ")]}";
    uint32_t open[MAX_NESTING];
    size_t depth = 0;
    for (uint32_t i = 0; i < tokens->count; i++) {
        const char c = *token_text(tokens, i), *closer = strchr(closers, c);
        if (strchr(openers, c)) {
            if (depth == MAX_NESTING)
                return token_fail(tokens, i, SHADER_INVALID, "brackets nest too deeply", error);
            open[depth++] = i;
        } else if (closer) {
            if (!depth || *token_text(tokens, open[--depth]) != openers[closer - closers])
                return token_fail(tokens, i, SHADER_INVALID, "this bracket matches none", error);
            tokens->at[i].partner = open[depth];
            tokens->at[open[depth]].partner = i;
        }
    }
    return !depth || token_fail(tokens, open[depth - 1], SHADER_INVALID,
                                "this bracket is never closed", error);
}

bool tokens_read(struct tokens *tokens, const char *source, struct shader_error *error)
{
    *tokens = (struct tokens){.source = source};
    size_t count = 0;
    for (const char *at = skip_space(source); *at; at = skip_space(end_of_token(at)))
        count++;
    tokens->at = calloc(count + 1, sizeof(*tokens->at));
    if (!ALLOCATED(error, tokens->at))
        return false;
    for (const char *at = skip_space(source), *end; *at; at = skip_space(end)) {
        end = end_of_token(at);
        tokens->at[tokens->count] = (struct token){.start = (uint32_t)(at - source),
                                                   .size = (uint32_t)(end - at),
                                                   .partner = (uint32_t)tokens->count};
        tokens->count++;
    }
    /* Offset 0 stands for no edit, and offset 1 is the empty one. */
    text_add_bytes(&tokens->edits, "\0", 2);
    return pair_brackets(tokens, error);
}

void tokens_free(struct tokens *tokens)
{
    free(tokens->at);
    text_free(&tokens->edits);
}

const char *token_text(const struct tokens *tokens, size_t i)
{
    return i < tokens->count ? tokens->source + tokens->at[i].start : "";
}

int token_size(const struct tokens *tokens, size_t i)
{
    return i < tokens->count ? (int)tokens->at[i].size : 0;
}

bool token_in(const struct tokens *tokens, size_t i, const char *words)
{
    const char *text = token_text(tokens, i);
    const size_t size = (size_t)token_size(tokens, i);
    for (const char *word = words; size && (word = strchr(word, *text)); word++) {
        if ((word == words || word[-1] == ' ') && !strncmp(word, text, size) &&
            (word[size] == ' ' || !word[size]))
            return true;
    }
    return false;
}

bool token_starts_with(const struct tokens *tokens, size_t i, const char *prefix)
{
    return !strncmp(token_text(tokens, i), prefix, strlen(prefix));
}

bool token_is_name(const struct tokens *tokens, size_t i)
{
    return is_letter(*token_text(tokens, i));
}

bool tokens_match(const struct tokens *tokens, size_t i, size_t j)
{
    return token_size(tokens, i) == token_size(tokens, j) &&
           !memcmp(token_text(tokens, i), token_text(tokens, j), (size_t)token_size(tokens, i));
}

bool token_opens_attributes(const struct tokens *tokens, size_t i)
{
    return token_in(tokens, i, "[") && token_in(tokens, i + 1, "[") &&
           tokens->at[i + 1].partner + 1 == tokens->at[i].partner;
}

size_t token_after(const struct tokens *tokens, size_t i)
{
    return (i < tokens->count && tokens->at[i].partner > i ? tokens->at[i].partner : i) + 1;
}

size_t tokens_find(const struct tokens *tokens, struct range range, const char *words)
{
    size_t angles = 0;
    for (size_t i = range.first; i < range.end; i = token_after(tokens, i)) {
        if ((!angles || token_in(tokens, i, ";")) && token_in(tokens, i, words))
            return i;
        if (token_in(tokens, i, "<"))
            angles++;
        else if (angles && token_in(tokens, i, ">"))
            angles--;
    }
    return range.end;
}

bool token_fail(const struct tokens *tokens, size_t i, enum shader_fault fault, const char *message,
                struct shader_error *error)
{
    const char *file = "", *token = token_text(tokens, i);
    unsigned long line = 1;
    for (const char *at = tokens->source, *end; (end = strchrnul(at, '\n')) < token; at = end + 1) {
        char *rest;
        line++;
        if (at[0] == '#' && at[1] == ' ' && is_digit(at[2])) {
            line = strtoul(at + 2, &rest, 10);
            file = rest + strspn(rest, " \"");
        }
    }
    return fail(error, fault, "%.*s:%lu: error: %s", (int)strcspn(file, "\"\n"), file, line,
                message);
}

/* Stores an earlier edit and more text as a new edit. */
static uint32_t store_edit(struct text *edits, uint32_t earlier, const char *more)
{
    const size_t offset = edits->size;
    edits->is_spoiled |= offset > SHADER_MAX_FILE_BYTES;
    text_printf(edits, "%s%s%c", edits->is_spoiled ? "" : edits->at + earlier, more, '\0');
    return edits->is_spoiled ? 0 : (uint32_t)offset;
}

void token_replace(struct tokens *tokens, size_t i, const char *text)
{
    if (i < tokens->count)
        tokens->at[i].replacement = *text ? store_edit(&tokens->edits, 0, text) : 1;
}

void token_prefix(struct tokens *tokens, size_t i, const struct text *text)
{
    tokens->edits.is_spoiled |= text->is_spoiled;
    if (i < tokens->count)
        tokens->at[i].prefix = store_edit(&tokens->edits, tokens->at[i].prefix, text_string(text));
}

void token_suffix(struct tokens *tokens, size_t i, const struct text *text)
{
    tokens->edits.is_spoiled |= text->is_spoiled;
    if (i < tokens->count)
        tokens->at[i].suffix = store_edit(&tokens->edits, tokens->at[i].suffix, text_string(text));
}

void tokens_drop(struct tokens *tokens, struct range range)
{
    for (size_t i = range.first; i < range.end && i < tokens->count; i++) {
        tokens->at[i].replacement = 1;
        tokens->at[i].prefix = tokens->at[i].suffix = 0;
    }
}

void tokens_spell(const struct tokens *tokens, struct range range, struct text *out)
{
    for (size_t i = range.first; i < range.end; i++) {
        const bool touches =
            i == range.first ||
            token_text(tokens, i) == token_text(tokens, i - 1) + token_size(tokens, i - 1);
        text_printf(out, "%s%.*s", touches ? "" : " ", SPELLING(tokens, i));
    }
}

void tokens_write(const struct tokens *tokens, struct text *out)
{
    out->is_spoiled |= tokens->edits.is_spoiled;
    const char *edits = tokens->edits.at;
    size_t written = 0;
    for (size_t i = 0; i < tokens->count && !out->is_spoiled; i++) {
        const struct token *token = &tokens->at[i];
        if (!token->prefix && !token->replacement && !token->suffix)
            continue;
        text_add_bytes(out, tokens->source + written, token->start - written);
        text_add(out, edits + token->prefix);
        if (token->replacement)
            text_printf(out, " %s ", edits + token->replacement);
        else
            text_add_bytes(out, tokens->source + token->start, token->size);
        text_add(out, edits + token->suffix);
        written = token->start + token->size;
    }
    text_add(out, tokens->source + written);
}
