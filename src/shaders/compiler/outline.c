#include "compiler/outline.h"

#define STAGES "vertex fragment kernel"

size_t find_attribute(const struct tokens *tokens, struct range range, const char *words)
{
    for (size_t list = range.first; list < range.end; list = token_after(tokens, list)) {
        if (!token_opens_attributes(tokens, list))
            continue;
        const struct range inside = {list + 2, tokens->at[list + 1].partner};
        const size_t found = tokens_find(tokens, inside, words);
        if (found < inside.end)
            return found;
    }
    return range.end;
}

struct range arguments_of(const struct tokens *tokens, size_t name)
{
    return token_in(tokens, name + 1, "(") ? (struct range){name + 2, tokens->at[name + 1].partner}
                                           : (struct range){name, name};
}

size_t declared_name(const struct tokens *tokens, struct range range)
{
    const size_t end = tokens_find(tokens, range, "= : { ;");
    size_t name = range.end;
    for (size_t i = range.first; i < end; i = token_after(tokens, i)) {
        /* A name between angle brackets belongs to the type. */
        if (token_in(tokens, i, "> * &"))
            name = range.end;
        else if (token_is_name(tokens, i) && !token_in(tokens, i, "__attribute__ const __restrict"))
            name = i;
    }
    return name;
}

static void find_stage(const struct tokens *tokens, struct declaration *function)
{
    const struct range head = {function->whole.first, function->name};
    size_t stage = tokens_find(tokens, head, STAGES);
    if (stage == head.end)
        stage = find_attribute(tokens, head, STAGES);
    if (stage == head.end || !token_is_name(tokens, function->name))
        return;
    function->stage_token = stage;
    function->stage = token_in(tokens, stage, "vertex")     ? SHADER_VERTEX
                      : token_in(tokens, stage, "fragment") ? SHADER_FRAGMENT
                                                            : SHADER_KERNEL;
}

/* `open` is the parenthesis before the parameters. */
static void read_function(const struct tokens *tokens, size_t open, size_t end,
                          struct declaration *function)
{
    function->name = open - 1;
    function->parameters = (struct range){open + 1, tokens->at[open].partner};
    find_stage(tokens, function);
    bool has_initializers = false;
    size_t i = token_after(tokens, open);
    for (; i < end && !token_in(tokens, i, ";"); i = token_after(tokens, i)) {
        has_initializers |= token_in(tokens, i, ":");
        if (token_in(tokens, i, "{") && !(has_initializers && token_is_name(tokens, i - 1))) {
            function->kind = DECLARES_FUNCTION;
            function->body = (struct range){i + 1, tokens->at[i].partner};
            function->whole.end = function->body.end + 1;
            return;
        }
    }
    function->kind = DECLARES_PROTOTYPE;
    function->whole.end = i < end ? i + 1 : end;
}

struct declaration read_declaration(const struct tokens *tokens, struct range scope)
{
    struct declaration found = {.whole = scope,
                                .is_template = token_in(tokens, scope.first, "template")};
    if (token_in(tokens, scope.first, "public protected private") && scope.first + 2 <= scope.end) {
        found.whole.end = scope.first + 2;
        return found;
    }
    size_t at = tokens_find(tokens, scope, "( { = ; operator");
    while (at < scope.end && token_in(tokens, at, "(") &&
           (at == scope.first || token_in(tokens, at - 1, "__attribute__ alignas decltype")))
        at = tokens_find(tokens, (struct range){token_after(tokens, at), scope.end},
                         "( { = ; operator");
    if (at < scope.end && token_in(tokens, at, "operator")) {
        for (at = token_after(tokens, at + 1); at < scope.end && !token_in(tokens, at, "( ;");)
            at = token_after(tokens, at);
    }
    if (at < scope.end && token_in(tokens, at, "(")) {
        read_function(tokens, at, scope.end, &found);
        return found;
    }
    if (at < scope.end && token_in(tokens, at, "{")) {
        const struct range head = {scope.first, at};
        const size_t keyword = tokens_find(tokens, head, "namespace struct class union enum");
        found.body = (struct range){at + 1, tokens->at[at].partner};
        found.name = keyword + 1;
        if (token_in(tokens, keyword, "namespace")) {
            found.kind = DECLARES_NAMESPACE;
            found.whole.end = found.body.end + 1;
            return found;
        }
        if (token_in(tokens, keyword, "struct class"))
            found.kind = DECLARES_STRUCTURE;
    }
    at = tokens_find(tokens, (struct range){at, scope.end}, ";");
    found.whole.end = at < scope.end ? at + 1 : scope.end;
    return found;
}
