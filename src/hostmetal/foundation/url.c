#include "foundation/url.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "foundation/path.h"
#include "runtime/autorelease.h"

struct url {
    struct object object;
    struct string *origin; /* The scheme and the host. */
    struct string *path;   /* Decoded, with no trailing slash. */
    struct string *text;
};

static const char file_origin[] = "file://";

static struct string *escaped(struct call call, const char *path)
{
    char *text = allocate(call, 3 * strlen(path) + 1), *out = text;
    for (const unsigned char *at = (const unsigned char *)path; text && *at; at++) {
        if (*at < 0x80 && (isalnum(*at) || strchr("/-._~!$&'()*+,=:@", *at)))
            *out++ = (char)*at;
        else
            out += snprintf(out, 4, "%%%02X", *at);
    }
    struct string *result = text ? string_with_bytes(call, text, strlen(text)) : NULL;
    free(text);
    return result;
}

/* NULL for a malformed escape. */
static struct string *unescaped(struct call call, const char *text, size_t size)
{
    char *path = allocate(call, size + 1), *out = path;
    const char *at = text;
    for (; path && at < text + size; out++) {
        if (*at != '%') {
            *out = *at++;
            continue;
        }
        if (!isxdigit((unsigned char)at[1]) || !isxdigit((unsigned char)at[2]))
            break;
        *out = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
        at += 3;
    }
    struct string *result = NULL;
    if (path && at == text + size && path + strlen(path) == out)
        result = path_join(call, "", path);
    free(path);
    return result;
}

/* Consumes `url`, as an init method does. */
static struct url *fill(struct call call, struct url *url, const char *origin,
                        const struct string *path, bool is_folder)
{
    struct string *tail = path ? escaped(call, string_text(path)) : NULL;
    if (url && tail) {
        const bool needs_slash = is_folder && strcmp(string_text(path), "/") != 0;
        url->origin = string_new(call, origin);
        url->path = object_retain(path);
        url->text =
            object_retain(string_joining(call, origin, string_text(tail), needs_slash ? "/" : ""));
        if (url->origin && url->text)
            return url;
    }
    object_release(url);
    return NULL;
}

static bool is_folder(const struct string *path)
{
    struct stat status;
    return path && stat(string_text(path), &status) == 0 && S_ISDIR(status.st_mode);
}

static struct string *absolute(struct call call, const struct string *path)
{
    const char *text = require_text(call, path, "the path");
    if (!text || *text == '/')
        return text ? path_join(call, "", text) : NULL;
    const struct string *base = current_directory(call);
    return base ? path_join(call, string_text(base), text) : NULL;
}

static struct url *fill_file(struct call call, struct url *url, const struct string *path)
{
    const struct string *whole = absolute(call, path);
    return fill(call, url, file_origin, whole, is_folder(whole));
}

struct url *url_with_path(struct call call, const struct string *path)
{
    return path ? autorelease(fill_file(call, object_new(call, &url_class), path)) : NULL;
}

const struct string *url_file_path(const struct url *url)
{
    return strncasecmp(string_text(url->origin), file_origin, strlen("file:")) == 0 ? url->path
                                                                                    : NULL;
}

static struct url *init_with_path(struct url *self, SELECTOR, struct string *path)
{
    return fill_file(THIS_METHOD, self, path);
}

static struct url *with_path(Class self, SELECTOR, struct string *path)
{
    return autorelease(fill_file(THIS_METHOD, object_new(THIS_METHOD, &url_class), path));
}

static struct url *made(struct call call, const char *origin, const struct string *path,
                        bool is_directory)
{
    return autorelease(fill(call, object_new(call, &url_class), origin, path, is_directory));
}

static struct url *with_path_and_kind(Class self, SELECTOR, struct string *path, BOOL is_directory)
{
    return made(THIS_METHOD, file_origin, absolute(THIS_METHOD, path), is_directory);
}

static struct url *with_string(Class self, SELECTOR, struct string *string)
{
    const char *text = require_text(THIS_METHOD, string, "the string");
    if (!text)
        return NULL;
    const char *path = text + strcspn(text, ":/?#");
    path = *path == ':' ? path + 1 : text;
    if (strncmp(path, "//", 2) == 0)
        path += 2 + strcspn(path + 2, "/?#");
    const struct string *origin = string_with_bytes(THIS_METHOD, text, (size_t)(path - text));
    struct url *url = origin ? made(THIS_METHOD, string_text(origin),
                                    unescaped(THIS_METHOD, path, strcspn(path, "?#")), false)
                             : NULL;
    if (url) {
        object_release(url->text);
        url->text = object_immutable_copy(string);
    }
    return url;
}

static struct url *moved_to(struct call call, const struct url *url, const struct string *path)
{
    return made(call, string_text(url->origin), path, url_file_path(url) && is_folder(path));
}

static struct url *by_appending_component(struct url *self, SELECTOR, struct string *name)
{
    const char *text = require_text(THIS_METHOD, name, "the component");
    const char *base = string_text(self->path);
    if (!*base && *string_text(self->origin))
        base = "/";
    return text ? moved_to(THIS_METHOD, self, path_join(THIS_METHOD, base, text)) : NULL;
}

static struct url *by_appending_extension(struct url *self, SELECTOR, struct string *name)
{
    const char *text = require_text(THIS_METHOD, name, "the extension");
    return text ? moved_to(THIS_METHOD, self,
                           path_add_extension(THIS_METHOD, string_text(self->path), text))
                : NULL;
}

static BOOL is_equal(struct url *self, SELECTOR, const struct url *other)
{
    return (BOOL)(object_is(other, &url_class) && object_equals(self->text, other->text));
}

static void dealloc(struct url *self, SELECTOR)
{
    object_release(self->origin);
    object_release(self->path);
    object_release(self->text);
    free(self);
}

GETTER(get_text, url, struct string *, lend(self->text))
GETTER(get_path, url, struct string *, lend(self->path))
GETTER(get_representation, url, const char *, string_text(lend(self->path)))
GETTER(get_is_file, url, BOOL, (BOOL)(url_file_path(self) != NULL))
GETTER(get_name, url, struct string *, path_last_component(THIS_METHOD, string_text(self->path)))
GETTER(get_extension, url, struct string *, path_extension(THIS_METHOD, string_text(self->path)))
GETTER(get_parent, url, struct url *,
       made(THIS_METHOD, string_text(self->origin),
            path_parent(THIS_METHOD, string_text(self->path)), true))
GETTER(get_hash, url, NSUInteger, object_hash(self->text))

PUBLIC_CLASS(NSURL);
struct class_spec url_class = {
    .name = "NSURL",
    .parent = &object_class,
    .size = sizeof(struct url),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("init", refuse_plain_init),
            METHOD("initFileURLWithPath:", init_with_path),
            METHOD("absoluteString", get_text),
            METHOD("description", get_text),
            METHOD("path", get_path),
            METHOD("fileSystemRepresentation", get_representation),
            METHOD("isFileURL", get_is_file),
            METHOD("lastPathComponent", get_name),
            METHOD("pathExtension", get_extension),
            METHOD("URLByAppendingPathComponent:", by_appending_component),
            METHOD("URLByAppendingPathExtension:", by_appending_extension),
            METHOD("URLByDeletingLastPathComponent", get_parent),
            METHOD("isEqual:", is_equal),
            METHOD("hash", get_hash),
            METHOD("copyWithZone:", copy_by_retaining),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("fileURLWithPath:", with_path),
            METHOD("fileURLWithPath:isDirectory:", with_path_and_kind),
            METHOD("URLWithString:", with_string),
            {0},
        },
};
