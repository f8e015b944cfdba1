#include "compiler/rewrite.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/attributes.h"
#include "compiler/flow.h"
#include "compiler/library.h"

#define ADDRESS_SPACES "device constant thread threadgroup"

enum {
    /* Overloads that differ only in address space stand close together. */
    RECENT_FUNCTIONS = 16,
    SWIZZLE_CODES = 2 << 12,
};

struct rewriter {
    struct tokens tokens;
    const struct purpose *purpose;
    bool marks_flow;
    size_t entry_count;
    struct text scratch;
};

/* An empty text, which the next use of it ends. */
static struct text *fresh(struct rewriter *rewriter)
{
    rewriter->tokens.edits.is_spoiled |= rewriter->scratch.is_spoiled;
    text_free(&rewriter->scratch);
    return &rewriter->scratch;
}

/* Declares the swizzle, if the token is one that has not been seen. */
static void add_swizzle(const struct tokens *tokens, size_t i, bool seen[SWIZZLE_CODES],
                        struct text *out)
{
    const char *name = token_text(tokens, i), *set = strchr("xyzw", *name) ? "xyzw" : "rgba";
    const int size = token_size(tokens, i);
    if (size < 2 || size > 4 || strspn(name, set) < (size_t)size)
        return;
    size_t code = *set == 'x';
    char components[9] = "";
    for (size_t k = 0; k < (size_t)size; k++) {
        const size_t component = (size_t)(strchr(set, name[k]) - set);
        code = code * 5 + component + 1;
        components[2 * k] = ',';
        components[2 * k + 1] = "xyzw"[component];
    }
    code = code * 5 + (size_t)size;
    if (!seen[code])
        text_printf(out, " HM_SWIZZLE%d(%.*s%s)", size, size, name, components);
    seen[code] = true;
}

static bool is_half_literal(const struct tokens *tokens, size_t i)
{
    const char *text = token_text(tokens, i);
    const int size = token_size(tokens, i);
    return size > 1 && strchr(".0123456789", *text) && strchr("hH", text[size - 1]);
}

/* The edits that need no context. */
static void rewrite_words(struct rewriter *rewriter, struct text *out)
{
    struct tokens *tokens = &rewriter->tokens;
    bool seen[SWIZZLE_CODES] = {0};
    text_add(out, "#define HM_SWIZZLES");
    for (size_t i = 0; i < tokens->count; i++) {
        if (token_opens_attributes(tokens, i)) {
            tokens_drop(tokens, (struct range){i, token_after(tokens, i)});
            i = tokens->at[i].partner;
        } else if (token_in(tokens, i, ADDRESS_SPACES " volatile")) {
            token_replace(tokens, i, token_in(tokens, i, "constant") ? "const" : "");
        } else if (token_in(tokens, i, "is_function_constant_defined") &&
                   token_in(tokens, i + 1, "(")) {
            struct text *text = fresh(rewriter);
            text_add(text, "_hm_found >= 0");
            token_replace(tokens, i, "");
            token_suffix(tokens, tokens->at[i + 1].partner - 1, text);
        } else if (is_half_literal(tokens, i)) {
            struct text *text = fresh(rewriter);
            text_printf(text, "((__fp16)%.*s)", token_size(tokens, i) - 1, token_text(tokens, i));
            token_replace(tokens, i, text_string(text));
        } else if (token_in(tokens, i - 1, ". ->")) {
            add_swizzle(tokens, i, seen, out);
        }
    }
    text_add(out, "\n");
}

/* A threadgroup runs on one thread of the processor, so its variables are that thread's. */
static void rewrite_threadgroup_variables(struct tokens *tokens, struct range body)
{
    bool is_alias = false;
    for (size_t i = body.first; i < body.end;
         i = token_in(tokens, i, "( [") ? token_after(tokens, i) : i + 1) {
        is_alias = token_in(tokens, i, "typedef using") || (is_alias && !token_in(tokens, i, ";"));
        if (is_alias || !token_in(tokens, i, "threadgroup"))
            continue;
        const size_t mark = tokens_find(tokens, (struct range){i, body.end}, "; , [ = * & >");
        if (token_in(tokens, mark, "; , [ ="))
            token_replace(tokens, i, "static thread_local");
        i = mark - 1;
    }
}

/* What two functions share if they differ only in address spaces. */
static struct digest digest_without_spaces(struct rewriter *rewriter, struct range function)
{
    const struct tokens *tokens = &rewriter->tokens;
    struct text *text = fresh(rewriter);
    bool is_const = false;
    for (size_t i = function.first; i < function.end; i++) {
        if (token_in(tokens, i, "const constant")) {
            is_const = true;
        } else if (!token_in(tokens, i, ADDRESS_SPACES " constexpr inline static volatile")) {
            const bool ends_type = token_in(tokens, i, "& * , ( ) {");
            text_add(text, ends_type && is_const ? " const " : " ");
            text_add_bytes(text, token_text(tokens, i), (size_t)token_size(tokens, i));
            is_const &= !ends_type;
        }
    }
    return digest_of(text_string(text), text->size);
}

static bool is_mentioned(const struct tokens *tokens, struct range body, size_t name)
{
    for (size_t i = body.first; i < body.end; i++) {
        if (tokens_match(tokens, i, name) && !token_in(tokens, i - 1, ". -> ::"))
            return true;
    }
    return false;
}

/* Metal links only the members of an input that are used, and programs rely on that. */
static void add_used_members(const struct tokens *tokens, struct range body, size_t name,
                             struct text *out)
{
    struct text names = {0};
    bool is_used_whole = false;
    for (size_t i = body.first; i < body.end && !is_used_whole; i++) {
        if (!tokens_match(tokens, i, name))
            continue;
        /* A method could read any member. */
        is_used_whole = !token_in(tokens, i + 1, ".") || !token_is_name(tokens, i + 2) ||
                        token_in(tokens, i + 2, "template operator") ||
                        token_in(tokens, i + 3, "(");
        text_printf(&names, " %.*s", SPELLING(tokens, i + 2));
    }
    if (!is_used_whole && !names.is_spoiled)
        text_printf(out, ".only(\"%s\")", text_string(&names));
    text_free(&names);
}

static bool is_entry(const struct declaration *declaration)
{
    return declaration->kind == DECLARES_FUNCTION && declaration->stage &&
           !declaration->is_template;
}

/* The function gets a name of its own, since its name may also be the standard library's. */
static void rewrite_entry(struct rewriter *rewriter, const struct declaration *entry)
{
    struct tokens *tokens = &rewriter->tokens;
    const size_t ordinal = rewriter->entry_count++;
    struct text *text = fresh(rewriter), attributes = {0};
    text_add(text, "_hm_entry");
    token_suffix(tokens, entry->name, text);

    text = fresh(rewriter);
    text_printf(
        text,
        " struct hm_signature%zu { template <class hm_V> static HM_INLINE void with(hm_V &hm_v)"
        " { hm::Entry<%.*s_hm_entry>::with(hm_v",
        ordinal, SPELLING(tokens, entry->name));
    size_t count = 0;
    for (struct range rest = entry->parameters;
         rest.first < rest.end && count <= SHADER_MAX_RESOURCES + SHADER_MAX_VALUES; count++) {
        const struct range parameter = {rest.first, tokens_find(tokens, rest, ",")};
        rest.first = parameter.end + 1;
        if (parameter.end == parameter.first + 1 && token_in(tokens, parameter.first, "void"))
            continue;
        const size_t name = declared_name(tokens, parameter);
        const bool is_input = add_attributes(tokens, parameter, &attributes);
        if (is_input && name < parameter.end)
            add_used_members(tokens, entry->body, name, &attributes);
        text_printf(text, ", %s(%s%s)", is_input ? "hm::Input" : "", text_string(&attributes),
                    name < parameter.end && is_mentioned(tokens, entry->body, name) ? ""
                                                                                    : ".unused()");
        text->is_spoiled |= attributes.is_spoiled;
        text_free(&attributes);
    }
    text_add(text, "); } };");
    const struct shader_function *chosen = rewriter->purpose->choice.function;
    if (chosen && chosen->ordinal == ordinal)
        text_printf(text, " HM_EXPORT(hm_signature%zu)", ordinal);
    token_suffix(tokens, entry->body.end, text);
}

static void rewrite_function(struct rewriter *rewriter, const struct declaration *function)
{
    struct tokens *tokens = &rewriter->tokens;
    const struct range head = {function->whole.first, function->name};
    rewrite_threadgroup_variables(tokens, function->body);
    if (rewriter->marks_flow && tokens_find(tokens, head, "constexpr") == head.end)
        mark_flow(tokens, function->body);
}

static void rewrite_function_constant(struct rewriter *rewriter, struct range whole)
{
    struct tokens *tokens = &rewriter->tokens;
    const size_t attribute = find_attribute(tokens, whole, "function_constant"),
                 name = declared_name(tokens, whole);
    if (attribute == whole.end || name == whole.end)
        return;
    struct text *text = fresh(rewriter);
    text_printf(text,
                "extern \"C\" __attribute__((const)) int " MISSING_CONSTANT "%.*s();"
                " constexpr int %.*s_hm_found = hm::find_constant((int)(",
                SPELLING(tokens, name), SPELLING(tokens, name));
    tokens_spell(tokens, arguments_of(tokens, attribute), text);
    text_printf(text, "), \"%.*s\"); ", SPELLING(tokens, name));
    token_prefix(tokens, whole.first, text);

    text = fresh(rewriter);
    text_printf(text, " = %.*s_hm_found < 0 ? hm::Bare<decltype(%.*s)>(" MISSING_CONSTANT "%.*s())",
                SPELLING(tokens, name), SPELLING(tokens, name), SPELLING(tokens, name));
    text_printf(text, " : hm::constant<hm::Bare<decltype(%.*s)>, %.*s_hm_found>()",
                SPELLING(tokens, name), SPELLING(tokens, name));
    token_prefix(tokens, whole.end - 1, text);
}

/* Gives a structure hm_members(), which is a template, so that it costs only where it is used. */
static void add_member_visitor(struct rewriter *rewriter, const struct declaration *structure)
{
    const struct range body = structure->body;
    struct tokens *tokens = &rewriter->tokens;
    struct text *text = fresh(rewriter);
    /* One that has functions cannot take its name from a typedef. */
    if (token_in(tokens, body.first - 2, "struct class")) {
        text_printf(text, " hm_tag%zu ", body.first);
        token_prefix(tokens, body.first - 1, text);
        text = fresh(rewriter);
    }
    bool has_ids = false;
    text_add(text, " public: typedef void hm_has_members; template <class hm_S, class hm_F>"
                   " static HM_INLINE void hm_members(hm_S &hm_s, hm_F &hm_f) {");
    if (tokens_find(tokens, (struct range){structure->name, body.first}, ":") < body.first)
        text_add(text, " int hm_base = 0; hm_f(hm_base, hm::Attributes(\"an input or "
                       "output\").needs(\"a base class\"));");
    for (struct range rest = body; rest.first < rest.end;) {
        const struct declaration member = read_declaration(tokens, rest);
        rest.first = member.whole.end;
        if (member.kind != DECLARES_OTHER ||
            token_in(tokens, member.whole.first,
                     "static typedef using enum union friend template constexpr "
                     "public protected private"))
            continue;
        has_ids |= find_attribute(tokens, member.whole, "id") < member.whole.end;
        for (struct range list = member.whole; list.first < list.end;) {
            const struct range declarator = {list.first, tokens_find(tokens, list, ",")};
            const size_t name = declared_name(tokens, declarator);
            list.first = declarator.end + 1;
            if (name == declarator.end)
                continue;
            text_printf(text, " hm_f(hm_s.%.*s, ", SPELLING(tokens, name));
            add_attributes(tokens, declarator, text);
            text_add(text, ");");
        }
    }
    text_add(text, has_ids ? " } hm::Opaque hm_opaque; " : " } ");
    token_prefix(tokens, body.end, text);
}

/* It goes as deep as brackets nest, which is bounded. */
static void rewrite_scope(struct rewriter *rewriter, struct range scope, bool is_structure)
{
    struct tokens *tokens = &rewriter->tokens;
    struct digest recent[RECENT_FUNCTIONS] = {0};
    for (size_t function_count = 0; scope.first < scope.end;) {
        const struct declaration found = read_declaration(tokens, scope);
        scope.first = found.whole.end;
        if (found.stage)
            token_replace(tokens, found.stage_token, "inline");
        if (found.kind == DECLARES_NAMESPACE || found.kind == DECLARES_STRUCTURE) {
            rewrite_scope(rewriter, found.body, found.kind == DECLARES_STRUCTURE);
            /* An anonymous structure can have no functions. */
            if (found.kind == DECLARES_STRUCTURE &&
                (!is_structure || token_is_name(tokens, found.name)))
                add_member_visitor(rewriter, &found);
        } else if (is_entry(&found) && !is_structure) {
            rewrite_function(rewriter, &found);
            rewrite_entry(rewriter, &found);
        } else if (found.kind == DECLARES_FUNCTION) {
            const struct digest digest = digest_without_spaces(rewriter, found.whole);
            bool is_repeated = false;
            for (size_t i = 0; i < RECENT_FUNCTIONS; i++)
                is_repeated |= !strcmp(recent[i].digits, digest.digits);
            recent[function_count++ % RECENT_FUNCTIONS] = digest;
            if (is_repeated)
                tokens_drop(tokens, found.whole);
            else
                rewrite_function(rewriter, &found);
        } else if (found.kind == DECLARES_OTHER && !is_structure) {
            rewrite_function_constant(rewriter, found.whole);
        }
    }
}

void add_definitions(const struct purpose *purpose, struct text *out)
{
    const struct shader_choice *choice = &purpose->choice;
    text_printf(out, "#define HM_IS_FRAGMENT %d\n#define HM_CONSTANTS",
                choice->function && choice->function->stage == SHADER_FRAGMENT);
    for (size_t i = 0; i < choice->constant_count; i++) {
        const struct shader_constant *constant = &choice->constants[i];
        text_printf(out, " {%u, %s", constant->index, constant->name ? "\"" : "nullptr");
        /* A name is the program's text, which must not become code. */
        for (const char *c = constant->name; c && *c; c++)
            text_printf(out, "\\%03o", (unsigned char)*c);
        text_printf(out, "%s, %u, {", constant->name ? "\"" : "", constant->type);
        for (size_t k = 0; k < 4; k++)
            text_printf(out, "%" PRIu64 "UL,", constant->bits[k]);
        text_add(out, "}},");
    }
    text_add(out, "\n");
    if (purpose->variant)
        text_printf(out, "#define HM_VARIANT %s\n", purpose->variant);
}

/* Any of them may come to be linked with it. */
static bool others_use_simd_functions(const struct shader_function *function)
{
    const struct shader_unit *unit = function->library->first_unit;
    for (unit = unit->next ? unit : NULL; unit; unit = unit->next) {
        if (strstr(unit->source, "simd") || strstr(unit->source, "quad_"))
            return true;
    }
    return false;
}

bool rewrite(const char *source, const struct purpose *purpose, struct text *out,
             struct shader_error *error)
{
    struct rewriter rewriter = {.purpose = purpose};
    struct tokens *tokens = &rewriter.tokens;
    const bool is_read =
        tokens_read(tokens, source, error) && require_supported_kinds(tokens, error);
    if (is_read) {
        const struct shader_function *chosen = purpose->choice.function;
        rewriter.marks_flow = chosen && !purpose->variant &&
                              (chosen->stage == SHADER_FRAGMENT || uses_simd_functions(tokens) ||
                               others_use_simd_functions(chosen));
        add_definitions(purpose, out);
        rewrite_words(&rewriter, out);
        rewrite_scope(&rewriter, (struct range){0, tokens->count}, false);
        text_add(out, "#include <prelude.hpp>\n");
        /* A loop with a call in it cannot be vectorized. */
        if (purpose->variant)
            text_add(out, "#pragma clang attribute push(HM_ALWAYS, apply_to = function)\n");
        fresh(&rewriter);
        tokens_write(tokens, out);
        if (purpose->variant)
            text_add(out, "\n#pragma clang attribute pop\n");
    }
    tokens_free(tokens);
    return is_read && text_check(out, error);
}

struct listing {
    struct tokens tokens;
    struct shader_library *library;
    struct shader_function next;
};

static bool list_scope(struct listing *listing, struct range scope, const char *prefix)
{
    const struct tokens *tokens = &listing->tokens;
    struct shader_library *library = listing->library;
    bool has_memory = true;
    while (has_memory && scope.first < scope.end) {
        const struct declaration found = read_declaration(tokens, scope);
        scope.first = found.whole.end;
        struct text name = {0};
        if (found.kind == DECLARES_NAMESPACE) {
            text_add(&name, prefix);
            if (token_is_name(tokens, found.name))
                text_printf(&name, "%.*s::", SPELLING(tokens, found.name));
            has_memory = !name.is_spoiled && list_scope(listing, found.body, name.at);
        } else if (is_entry(&found)) {
            text_printf(&name, "%s%.*s", prefix, SPELLING(tokens, found.name));
            struct shader_function *functions =
                name.is_spoiled ? NULL
                                : realloc(library->functions,
                                          (library->function_count + 1) * sizeof(*functions));
            if ((has_memory = functions != NULL)) {
                const struct range head = {found.whole.first, found.name};
                listing->next.name = name.at;
                listing->next.stage = found.stage;
                listing->next.tests_early =
                    find_attribute(tokens, head, "early_fragment_tests") < head.end;
                library->functions = functions;
                functions[library->function_count++] = listing->next;
                listing->next.ordinal++;
                continue;
            }
        }
        text_free(&name);
    }
    return has_memory;
}

bool list_functions(const char *source, const struct shader_unit *unit,
                    struct shader_library *library, struct shader_error *error)
{
    struct listing listing = {
        .library = library,
        .next = {.library = library,
                 .unit = unit,
                 .allows_null_textures = strstr(source, "is_null_texture") != NULL}};
    const bool is_listed =
        tokens_read(&listing.tokens, source, error) &&
        ALLOCATED(error, list_scope(&listing, (struct range){0, listing.tokens.count}, ""));
    tokens_free(&listing.tokens);
    return is_listed;
}
