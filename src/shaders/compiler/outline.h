/* Finds the declarations of a source. It knows brackets and keywords, but no types. */
#ifndef SHADERS_COMPILER_OUTLINE_H
#define SHADERS_COMPILER_OUTLINE_H

#include "compiler/tokens.h"

struct declaration {
    enum {
        DECLARES_OTHER,
        DECLARES_NAMESPACE,
        DECLARES_STRUCTURE,
        DECLARES_FUNCTION, /* With a body. */
        DECLARES_PROTOTYPE,
    } kind;
    struct range whole; /* With its semicolon, if it has one. */
    struct range body;  /* Between the braces. */
    struct range parameters;
    size_t name;
    enum shader_stage stage; /* Or 0. */
    size_t stage_token;
    bool is_template;
};

/* The declaration that starts a range which is not empty. It takes at least one token. */
struct declaration read_declaration(const struct tokens *tokens, struct range scope);
/* The name that a parameter or a variable declares, or `range.end`. */
size_t declared_name(const struct tokens *tokens, struct range range);
/* The name of an attribute that is among `words`, or `range.end`. */
size_t find_attribute(const struct tokens *tokens, struct range range, const char *words);
/* What is between the parentheses that follow a token; empty if none do. */
struct range arguments_of(const struct tokens *tokens, size_t name);

#endif
