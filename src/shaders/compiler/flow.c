#include "compiler/flow.h"

bool uses_simd_functions(const struct tokens *tokens)
{
    for (size_t i = 0; i < tokens->count; i++) {
        if ((token_starts_with(tokens, i, "simd_") || token_starts_with(tokens, i, "quad_") ||
             token_in(tokens, i, "simdgroup_barrier")) &&
            token_in(tokens, i + 1, "( <"))
            return true;
    }
    return false;
}

enum mark {
    AROUND_THIS, /* The statement that this token starts. */
    AROUND_NEXT, /* The one after this token. */
    AFTER_THIS,  /* A step between two statements. */
    AT_START,    /* The rest of the block. */
};

/* An `if` that has its `else` takes no part in what `else` and `break` refer to. */
static void mark(struct tokens *tokens, size_t i, enum mark how, size_t step)
{
    struct text text = {0};
    if (how == AFTER_THIS)
        text_printf(&text, " hm::Scope{%zu};", step);
    else if (how == AT_START)
        text_printf(&text, " hm::Scope hm_call{%zu};", step);
    else
        text_printf(&text, " if (hm::Scope hm_scope{%zu}; false) {} else ", step);
    (how == AROUND_THIS ? token_prefix : token_suffix)(tokens, i, &text);
    text_free(&text);
}

static bool ends_do_loop(const struct tokens *tokens, size_t i)
{
    return token_in(tokens, i, "while") && token_in(tokens, token_after(tokens, i + 1), ";");
}

void mark_flow(struct tokens *tokens, struct range body)
{
    mark(tokens, body.first - 1, AT_START, HM_STEP_CALL);
    /* Threads that take different sides of ?: or && make different numbers of calls. */
    bool may_split = false;
    for (size_t i = body.first; i < body.end;) {
        const size_t step = HM_STEP_ITERATION + i;
        if (token_in(tokens, i, "if for while do switch") && !ends_do_loop(tokens, i)) {
            mark(tokens, i, AROUND_THIS, step);
            const size_t header = i + 1 + token_in(tokens, i + 1, "constexpr");
            const size_t last = token_in(tokens, i, "do") ? i : token_after(tokens, header) - 1;
            if (!token_in(tokens, i, "switch"))
                mark(tokens, last, AROUND_NEXT,
                     token_in(tokens, i, "if") ? step : HM_STEP_ITERATION);
            i = last + 1;
            continue;
        }
        if (token_in(tokens, i, "else"))
            mark(tokens, i, AROUND_NEXT, step);
        may_split |= token_in(tokens, i, "? && ||");
        if (token_in(tokens, i, ";")) {
            if (may_split && !token_in(tokens, i + 1, "else") && !ends_do_loop(tokens, i + 1))
                mark(tokens, i, AFTER_THIS, step);
            may_split = false;
        }
        i++;
    }
}
