#include "compiler/linking.h"

#include <string.h>

#include "compiler/library.h"

struct linkage {
    const struct shader_unit *units[MAX_LINKED_UNITS];
    struct text codes[MAX_LINKED_UNITS];
    size_t count;
    struct text wanted; /* The mangled names of functions that are only declared. */
};

static bool add_unit(struct linkage *linkage, const struct clang *clang, struct purpose purpose,
                     const struct shader_unit *unit, struct shader_error *error)
{
    const bool is_entry = !linkage->count;
    struct shader_function function = *purpose.choice.function;
    if (!CHECK(error, linkage->count < MAX_LINKED_UNITS, "%s needs more than %d source files",
               function.name, MAX_LINKED_UNITS))
        return false;
    function.ordinal = is_entry ? function.ordinal : SIZE_MAX;
    purpose.choice.function = &function;
    struct text source = {0}, *code = &linkage->codes[linkage->count];
    linkage->units[linkage->count++] = unit;
    const bool is_added = rewrite(unit->source, &purpose, &source, error) &&
                          clang_translate(clang, &source, is_entry, code, error);
    text_free(&source);
    for (const char *at = text_string(code); (at = strstr(at, "\ndeclare ")); at++) {
        const char *name = strchrnul(at, '@');
        if (!strncmp(name, "@_Z", 3))
            text_add_bytes(&linkage->wanted, name, strcspn(name, "("));
    }
    return is_added && text_check(&linkage->wanted, error);
}

/* It goes by names alone, so it may say yes for another overload. */
static bool defines_wanted(const struct linkage *linkage, const struct shader_unit *unit)
{
    for (size_t i = 0; i < linkage->count; i++) {
        if (linkage->units[i] == unit)
            return false;
    }
    struct tokens tokens;
    struct shader_error ignored;
    const bool is_read = tokens_read(&tokens, unit->source, &ignored);
    bool defines = false;
    for (size_t i = 0; is_read && !defines && i < tokens.count; i++) {
        if (!token_is_name(&tokens, i) || !token_in(&tokens, i + 1, "(") ||
            !token_in(&tokens, token_after(&tokens, i + 1), "{ const"))
            continue;
        struct text mangled = {0};
        text_printf(&mangled, "%d%.*s", token_size(&tokens, i), SPELLING(&tokens, i));
        defines = strstr(text_string(&linkage->wanted), text_string(&mangled)) != NULL;
        text_free(&mangled);
    }
    tokens_free(&tokens);
    return defines;
}

bool build_object(const struct clang *clang, const struct purpose *purpose, struct text *object,
                  struct shader_error *error)
{
    const struct shader_function *function = purpose->choice.function;
    struct linkage linkage = {0};
    bool is_built = add_unit(&linkage, clang, *purpose, function->unit, error);
    /* A unit that is added may want one that was passed over. */
    for (const struct shader_unit *unit = function->library->first_unit;
         is_built && unit && linkage.wanted.size;) {
        if (defines_wanted(&linkage, unit)) {
            is_built = add_unit(&linkage, clang, *purpose, unit, error);
            unit = function->library->first_unit;
        } else {
            unit = unit->next;
        }
    }
    is_built = is_built && clang_link(clang, linkage.codes, linkage.count, object, error);
    for (size_t i = 0; i < linkage.count; i++)
        text_free(&linkage.codes[i]);
    text_free(&linkage.wanted);
    return is_built;
}
