#include "foundation/path.h"

#include <Foundation/NSPathUtilities.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../../settings/home.h"
#include "foundation/array.h"

HOSTMETAL_EXTERN struct string *NSHomeDirectory(void);
HOSTMETAL_EXTERN struct string *NSTemporaryDirectory(void);
HOSTMETAL_EXTERN struct array *NSSearchPathForDirectoriesInDomains(NSSearchPathDirectory directory,
                                                                   NSSearchPathDomainMask domains,
                                                                   BOOL expands);

/* Offsets in a path. Trailing slashes lie past `end`; with no extension, `dot` is `end`. */
struct last_component {
    size_t start, dot, end;
};

static size_t without_slashes(const char *path, size_t size)
{
    while (size > 1 && path[size - 1] == '/')
        size--;
    return size;
}

static struct last_component find_last(const char *path)
{
    const size_t end = without_slashes(path, strlen(path));
    const char *slash = end > 1 ? memrchr(path, '/', end) : NULL;
    const size_t start = slash ? (size_t)(slash - path) + 1 : 0;
    const char *dot = memrchr(path + start, '.', end - start);
    return (struct last_component){start, dot && dot != path + start ? (size_t)(dot - path) : end,
                                   end};
}

struct string *path_last_component(struct call call, const char *path)
{
    const struct last_component last = find_last(path);
    return string_with_bytes(call, path + last.start, last.end - last.start);
}

struct string *path_extension(struct call call, const char *path)
{
    const struct last_component last = find_last(path);
    const size_t start = MIN(last.dot + 1, last.end);
    return string_with_bytes(call, path + start, last.end - start);
}

struct string *path_parent(struct call call, const char *path)
{
    return string_with_bytes(call, path,
                             MAX(without_slashes(path, find_last(path).start), *path == '/'));
}

struct string *path_join(struct call call, const char *path, const char *component)
{
    struct string *joined = string_joining(call, path, *path ? "/" : "", component);
    char *text = joined ? allocate(call, strlen(string_text(joined)) + 1) : NULL;
    if (!text)
        return NULL;
    size_t size = 0;
    for (const char *at = string_text(joined); *at; at++) {
        if (*at != '/' || at[1] != '/')
            text[size++] = *at;
    }
    joined = string_with_bytes(call, text, without_slashes(text, size));
    free(text);
    return joined;
}

struct string *path_add_extension(struct call call, const char *path, const char *extension)
{
    struct string *stem = string_with_bytes(call, path, find_last(path).end);
    return stem ? string_joining(call, string_text(stem), *extension ? "." : "", extension) : NULL;
}

struct string *current_directory(struct call call)
{
    char *folder = getcwd(NULL, 0);
    if (!folder)
        report_errno(call, "find the current folder");
    struct string *result = folder ? string_with_bytes(call, folder, strlen(folder)) : NULL;
    free(folder);
    return result;
}

static struct string *expand_tilde(struct call call, const char *path)
{
    char *expanded = home_expand(path);
    struct string *result = path_join(call, "", expanded ? expanded : path);
    free(expanded);
    return result;
}

struct string *NSHomeDirectory(void)
{
    return expand_tilde(THIS_FUNCTION, "~");
}

struct string *NSTemporaryDirectory(void)
{
    const char *folder = secure_getenv("TMPDIR");
    if (!folder || !*folder)
        folder = "/tmp";
    return string_joining(THIS_FUNCTION, folder, strchr(folder, '\0')[-1] == '/' ? "" : "/", "");
}

struct array *NSSearchPathForDirectoriesInDomains(NSSearchPathDirectory directory,
                                                  NSSearchPathDomainMask domains, BOOL expands)
{
    static const char *const folders[] = {
        [NSDocumentDirectory] = "~/Documents",
        [NSCachesDirectory] = "~/.cache",
        [NSApplicationSupportDirectory] = "~/.local/share",
    };
    if (!REQUIRE(THIS_FUNCTION,
                 domains == NSUserDomainMask && directory <= NSApplicationSupportDirectory &&
                     folders[directory],
                 "hostmetal lacks folder %lu in domains 0x%lx", directory, domains))
        return NULL;
    const void *path = expands ? expand_tilde(THIS_FUNCTION, folders[directory])
                               : path_join(THIS_FUNCTION, "", folders[directory]);
    return array_with(THIS_FUNCTION, &path, path != NULL);
}

static struct string *by_appending_component(struct string *self, SELECTOR, struct string *name)
{
    const char *text = require_text(THIS_METHOD, name, "the component");
    return text ? path_join(THIS_METHOD, string_text(self), text) : NULL;
}

static struct string *by_appending_extension(struct string *self, SELECTOR, struct string *name)
{
    const char *text = require_text(THIS_METHOD, name, "the extension");
    return text ? path_add_extension(THIS_METHOD, string_text(self), text) : NULL;
}

#define PATH_GETTER(name, function)                                                                \
    GETTER(name, string, struct string *, function(THIS_METHOD, string_text(self)))
PATH_GETTER(get_last_component, path_last_component)
PATH_GETTER(get_extension, path_extension)
PATH_GETTER(get_parent, path_parent)
PATH_GETTER(get_expanded, expand_tilde)
GETTER(get_stem, string, struct string *,
       string_with_bytes(THIS_METHOD, string_text(self), find_last(string_text(self)).dot))
GETTER(get_is_absolute, string, BOOL,
       (BOOL)(*string_text(self) == '/' || *string_text(self) == '~'))
GETTER(get_representation, string, const char *, string_lend_text(THIS_METHOD, self))

const struct category path_category = {
    .target = &string_class,
    .methods =
        (const struct method[]){
            METHOD("isAbsolutePath", get_is_absolute),
            METHOD("lastPathComponent", get_last_component),
            METHOD("pathExtension", get_extension),
            METHOD("stringByDeletingLastPathComponent", get_parent),
            METHOD("stringByDeletingPathExtension", get_stem),
            METHOD("stringByExpandingTildeInPath", get_expanded),
            METHOD("stringByAppendingPathComponent:", by_appending_component),
            METHOD("stringByAppendingPathExtension:", by_appending_extension),
            METHOD("fileSystemRepresentation", get_representation),
            {0},
        },
};
