#include "compiler/library.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "compiler/attributes.h"
#include "compiler/cache.h"
#include "compiler/clang.h"
#include "compiler/rewrite.h"

bool library_add_unit(struct shader_library *library, const char *source, size_t size,
                      struct shader_error *error)
{
    struct shader_unit *unit = calloc(1, sizeof(*unit) + size + 1), **end = &library->first_unit;
    if (!ALLOCATED(error, unit))
        return false;
    memcpy(unit->source, source, size);
    unit->digest = digest_of(source, size);
    while (*end)
        end = &(*end)->next;
    *end = unit;
    const size_t known = library->function_count;
    if (!list_functions(unit->source, unit, library, error))
        return false;
    for (size_t i = known; i < library->function_count; i++) {
        const char *name = library->functions[i].name;
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (!CHECK(error, strcmp(library->functions[earlier].name, name) != 0,
                       "two functions are named %s", name))
                return false;
        }
    }
    return true;
}

static bool check_source(const struct clang *clang, const char *source, struct shader_error *error)
{
    struct text code = {0};
    bool is_valid = rewrite(source, &(struct purpose){0}, &code, error);
    if (is_valid && !(is_valid = clang_check(clang, &code, error))) {
        struct tokens tokens;
        if (tokens_read(&tokens, source, error))
            explain_missing_types(&tokens, error);
        tokens_free(&tokens);
    }
    text_free(&code);
    return is_valid;
}

static bool require_size(const struct shader_source *source, struct shader_error *error)
{
    struct stat status = {0};
    if (source->path && stat(source->path, &status) != 0)
        return fail(error, SHADER_INVALID, "cannot read %s: %s", source->path, strerror(errno));
    const size_t size = source->path ? (size_t)status.st_size : strlen(source->text);
    return CHECK(error, size <= SHADER_MAX_SOURCE_BYTES,
                 "the source has %zu bytes, and the limit is %d", size, SHADER_MAX_SOURCE_BYTES);
}

static bool prepare_source(const struct shader_source *source, struct text *prepared,
                           struct shader_error *error)
{
    struct clang clang;
    if (!require_size(source, error) || !clang_find(&clang, error))
        return false;
    struct text request = {0};
    text_printf(&request, "library %s %u %d\n", clang.identity.digits, source->version,
                source->is_precise);
    for (size_t i = 0; i < source->flag_count; i++)
        text_printf(&request, "%zu %s\n", strlen(source->flags[i]), source->flags[i]);
    text_printf(&request, "source\n%s", source->path ? "" : source->text);
    const struct digest key = digest_of(text_string(&request), request.size);
    /* What depends on files is not kept, since they can change. */
    bool is_kept = !source->path && !request.is_spoiled && !strstr(source->text, "__has_include");
    for (size_t i = 0; i < source->flag_count; i++)
        is_kept = is_kept && !strncmp(source->flags[i], "-D", 2);
    text_free(&request);
    if (is_kept && cache_find(&key, prepared))
        return true;
    bool reads_other_files;
    if (!clang_preprocess(&clang, source, prepared, &reads_other_files, error) ||
        !check_source(&clang, text_string(prepared), error))
        return false;
    if (is_kept && !reads_other_files)
        cache_store(&key, prepared);
    return true;
}

struct shader_library *library_compile(const struct shader_source *source,
                                       struct shader_error *error)
{
    struct shader_library *library = calloc(1, sizeof(*library));
    struct text prepared = {0};
    if (!ALLOCATED(error, library) || !prepare_source(source, &prepared, error) ||
        !library_add_unit(library, text_string(&prepared), prepared.size, error)) {
        library_free(library);
        library = NULL;
    }
    text_free(&prepared);
    return library;
}

bool library_merge(struct shader_library *to, struct shader_library *from,
                   struct shader_error *error)
{
    bool is_merged = true;
    for (const struct shader_unit *unit = from->first_unit; unit && is_merged; unit = unit->next)
        is_merged = library_add_unit(to, unit->source, strlen(unit->source), error);
    library_free(from);
    return is_merged;
}

void library_free(struct shader_library *library)
{
    if (!library)
        return;
    for (struct shader_unit *unit = library->first_unit, *next; unit; unit = next) {
        next = unit->next;
        free(unit);
    }
    for (size_t i = 0; i < library->function_count; i++)
        free(library->functions[i].name);
    free(library->functions);
    free(library);
}
