/* Preprocessed source as tokens, and edits to them. Edits add no lines, so that clang's messages
 * give the user's. */
#ifndef SHADERS_COMPILER_TOKENS_H
#define SHADERS_COMPILER_TOKENS_H

#include "compiler/text.h"

struct token {
    uint32_t start, size;
    uint32_t partner; /* Of a bracket, the other; else the token itself. */
    /* Offsets in `edits`, or 0. */
    uint32_t replacement, prefix, suffix;
};

/* Brackets are balanced. An index from `count` up reads as an empty token. */
struct tokens {
    const char *source;
    struct token *at;
    size_t count;
    struct text edits;
};

/* Tokens from `first` up to `end`. */
struct range {
    size_t first, end;
};

/* The source must outlive the tokens, which are to be freed even after a failure. */
bool tokens_read(struct tokens *tokens, const char *source, struct shader_error *error);
void tokens_free(struct tokens *tokens);

/* The arguments for "%.*s". */
#define SPELLING(tokens, i) token_size(tokens, i), token_text(tokens, i)
const char *token_text(const struct tokens *tokens, size_t i);
int token_size(const struct tokens *tokens, size_t i);
/* `words` has spaces between them. */
bool token_in(const struct tokens *tokens, size_t i, const char *words);
bool token_starts_with(const struct tokens *tokens, size_t i, const char *prefix);
bool token_is_name(const struct tokens *tokens, size_t i);
bool tokens_match(const struct tokens *tokens, size_t i, size_t j);
/* Whether it is the first bracket of [[...]]. */
bool token_opens_attributes(const struct tokens *tokens, size_t i);
/* The next token that is not inside brackets which this one opens. */
size_t token_after(const struct tokens *tokens, size_t i);
/* The first of `words` that is outside any brackets, angled ones too; or the end. */
size_t tokens_find(const struct tokens *tokens, struct range range, const char *words);
/* Fails with the token's file and line. */
bool token_fail(const struct tokens *tokens, size_t i, enum shader_fault fault, const char *message,
                struct shader_error *error);

void token_replace(struct tokens *tokens, size_t i, const char *text);
/* Each adds to the right of what was added before. */
void token_prefix(struct tokens *tokens, size_t i, const struct text *text);
void token_suffix(struct tokens *tokens, size_t i, const struct text *text);
void tokens_drop(struct tokens *tokens, struct range range);

/* Adds the unedited tokens, on one line. */
void tokens_spell(const struct tokens *tokens, struct range range, struct text *out);
/* Adds the edited source. */
void tokens_write(const struct tokens *tokens, struct text *out);

#endif
