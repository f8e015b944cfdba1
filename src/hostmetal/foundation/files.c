/* Data and strings in files, and NSFileManager. */
#include <Foundation/NSData.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "foundation/data.h"
#include "foundation/error.h"
#include "foundation/path.h"
#include "foundation/url.h"
#include "runtime/autorelease.h"
#include "runtime/framework.h"

static void set_error(struct call call, struct error **error, NSInteger code, const char *path,
                      const char *cause)
{
    const struct string *text = error ? string_joining(call, path, ": ", cause) : NULL;
    if (error)
        *error = text ? error_with(call, NSCocoaErrorDomain, code, string_text(text)) : NULL;
}

static struct data *read_file(struct call call, const struct class_spec *spec,
                              const struct string *path, struct error **error)
{
    /* A nil path is what a bundle gives for a missing resource, and gives nil as on a Mac. */
    const char *name = path ? require_text(call, path, "the path") : "";
    struct data *data = name ? autorelease(object_new(call, spec)) : NULL;
    if (!data)
        return NULL;
    const int file = open(name, O_RDONLY | O_CLOEXEC);
    uint8_t chunk[BUFSIZ];
    ssize_t size = -1;
    while (file >= 0 && (size = TEMP_FAILURE_RETRY(read(file, chunk, sizeof(chunk)))) > 0 &&
           data_append(call, data, chunk, (size_t)size))
        continue;
    const int cause = errno;
    if (file >= 0)
        close(file);
    if (size == 0)
        return data;
    set_error(call, error,
              cause == ENOENT   ? NSFileReadNoSuchFileError
              : cause == EACCES ? NSFileReadNoPermissionError
                                : NSFileReadUnknownError,
              name, strerror(cause));
    return NULL;
}

static bool write_and_close(FILE *file, const void *bytes, size_t size)
{
    const bool written = file && (!size || fwrite(bytes, size, 1, file) == 1);
    return file && fclose(file) == 0 && written;
}

static bool write_beside_and_rename(struct call call, const char *name, const void *bytes,
                                    size_t size)
{
    static atomic_uint serial;
    char suffix[32];
    snprintf(suffix, sizeof(suffix), "%d.%u", (int)getpid(), serial++);
    const struct string *draft = string_joining(call, name, ".", suffix);
    FILE *file = draft ? fopen(string_text(draft), "wxe") : NULL;
    if (!file)
        return false;
    if (write_and_close(file, bytes, size) && rename(string_text(draft), name) == 0)
        return true;
    const int cause = errno;
    unlink(string_text(draft));
    errno = cause;
    return false;
}

static BOOL write_file(struct call call, const struct data *data, const struct string *path,
                       bool is_atomic, struct error **error)
{
    const char *name = require_text(call, path, "the path");
    if (!name)
        return NO;
    if (is_atomic ? write_beside_and_rename(call, name, data->bytes, data->size)
                  : write_and_close(fopen(name, "we"), data->bytes, data->size))
        return YES;
    set_error(call, error, NSFileWriteUnknownError, name, strerror(errno));
    return NO;
}

static const struct string *path_of(struct call call, const struct url *url, struct error **error)
{
    const struct string *path =
        url && require_class(call, url, &url_class, "the URL") ? url_file_path(url) : NULL;
    if (!path)
        set_error(call, error, NSFileReadUnsupportedSchemeError, "the URL", "it is not a file's");
    return path;
}

static struct data *data_with_options(Class self, SELECTOR, struct string *path,
                                      NSDataReadingOptions hints UNUSED, struct error **error)
{
    return read_file(THIS_METHOD, class_spec_of(self), path, error);
}

static struct data *data_with_file(Class self, SELECTOR, const struct string *path)
{
    return read_file(THIS_METHOD, class_spec_of(self), path, NULL);
}

static struct data *data_with_url(Class self, SELECTOR, struct url *url)
{
    return data_with_file(self, selector, path_of(THIS_METHOD, url, NULL));
}

static BOOL data_to_file(struct data *self, SELECTOR, struct string *path, BOOL is_atomic)
{
    return write_file(THIS_METHOD, self, path, is_atomic, NULL);
}

static BOOL data_to_file_with_options(struct data *self, SELECTOR, struct string *path,
                                      NSDataWritingOptions options, struct error **error)
{
    return (BOOL)(REQUIRE(THIS_METHOD, options <= NSDataWritingAtomic,
                          "hostmetal lacks options 0x%lx", options) &&
                  write_file(THIS_METHOD, self, path, options, error));
}

static BOOL data_to_url(struct data *self, SELECTOR, struct url *url, BOOL is_atomic)
{
    const struct string *path = path_of(THIS_METHOD, url, NULL);
    return (BOOL)(path && write_file(THIS_METHOD, self, path, is_atomic, NULL));
}

static const struct category data_files = {
    .target = &data_class,
    .methods =
        (const struct method[]){
            METHOD("writeToFile:atomically:", data_to_file),
            METHOD("writeToFile:options:error:", data_to_file_with_options),
            METHOD("writeToURL:atomically:", data_to_url),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("dataWithContentsOfFile:", data_with_file),
            METHOD("dataWithContentsOfFile:options:error:", data_with_options),
            METHOD("dataWithContentsOfURL:", data_with_url),
            {0},
        },
};

static struct string *init_with_data(struct string *self, SELECTOR, const struct data *data,
                                     NSStringEncoding encoding)
{
    if (data && !require_class(THIS_METHOD, data, &data_class, "the data")) {
        object_release(self);
        return NULL;
    }
    const size_t size = data ? data->size : 0;
    return string_fill(THIS_METHOD, self, size ? (const char *)data->bytes : "", size, encoding);
}

static struct data *string_data(struct string *self, SELECTOR, NSStringEncoding encoding)
{
    const char *text = string_text(self);
    return text_suits(THIS_METHOD, text, strlen(text), encoding)
               ? autorelease(data_new(THIS_METHOD, &data_class, text, strlen(text)))
               : NULL;
}

static struct string *string_with_file(Class self, SELECTOR, const struct string *path,
                                       NSStringEncoding encoding, struct error **error)
{
    const struct data *data = read_file(THIS_METHOD, &data_class, path, error);
    struct string *string = data ? string_blank(THIS_METHOD, self) : NULL;
    if (string && !(string = init_with_data(string, selector, data, encoding)))
        set_error(THIS_METHOD, error, NSFileReadInapplicableStringEncodingError, string_text(path),
                  "it is not text in that encoding");
    return autorelease(string);
}

static struct string *string_with_url(Class self, SELECTOR, struct url *url,
                                      NSStringEncoding encoding, struct error **error)
{
    const struct string *path = path_of(THIS_METHOD, url, error);
    return path ? string_with_file(self, selector, path, encoding, error) : NULL;
}

static BOOL string_to_file(struct string *self, SELECTOR, struct string *path, BOOL is_atomic,
                           NSStringEncoding encoding, struct error **error)
{
    const struct data *data = string_data(self, selector, encoding);
    if (!data)
        set_error(THIS_METHOD, error, NSFileWriteInapplicableStringEncodingError, "the string",
                  "that encoding cannot hold it");
    return (BOOL)(data && write_file(THIS_METHOD, data, path, is_atomic, error));
}

static const struct category string_files = {
    .target = &string_class,
    .methods =
        (const struct method[]){
            METHOD("initWithData:encoding:", init_with_data),
            METHOD("dataUsingEncoding:", string_data),
            METHOD("writeToFile:atomically:encoding:error:", string_to_file),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("stringWithContentsOfFile:encoding:error:", string_with_file),
            METHOD("stringWithContentsOfURL:encoding:error:", string_with_url),
            {0},
        },
};

static BOOL exists_as(id self, SELECTOR, struct string *path, BOOL *is_folder)
{
    const char *name = path ? require_text(THIS_METHOD, path, "the path") : NULL;
    struct stat status;
    if (!name || stat(name, &status) != 0)
        return NO;
    if (is_folder)
        *is_folder = S_ISDIR(status.st_mode);
    return YES;
}

static BOOL exists(id self, SELECTOR, struct string *path)
{
    return exists_as(self, selector, path, NULL);
}

static bool make_folders(struct call call, const char *path)
{
    struct stat status;
    if (!*path || (stat(path, &status) == 0 && S_ISDIR(status.st_mode)))
        return true;
    const struct string *parent = path_parent(call, path);
    return parent && make_folders(call, string_text(parent)) &&
           (mkdir(path, 0777) == 0 ||
            (errno == EEXIST && stat(path, &status) == 0 && S_ISDIR(status.st_mode)));
}

static BOOL create_directory(id self, SELECTOR, struct string *path, BOOL makes_parents,
                             id attributes, struct error **error)
{
    const char *name = require_text(THIS_METHOD, path, "the path");
    if (!name || !REQUIRE(THIS_METHOD, !attributes, "hostmetal has no file attributes"))
        return NO;
    if (makes_parents && *name ? make_folders(THIS_METHOD, name) : mkdir(name, 0777) == 0)
        return YES;
    set_error(THIS_METHOD, error, NSFileWriteUnknownError, name, strerror(errno));
    return NO;
}

GETTER(get_directory, object, struct string *, current_directory(THIS_METHOD))
SHARED_INSTANCE(get_default_manager)

PUBLIC_CLASS(NSFileManager);
static struct class_spec file_manager_class = {
    .name = "NSFileManager",
    .parent = &object_class,
    .methods =
        (const struct method[]){
            METHOD("fileExistsAtPath:", exists),
            METHOD("fileExistsAtPath:isDirectory:", exists_as),
            METHOD("createDirectoryAtPath:withIntermediateDirectories:attributes:error:",
                   create_directory),
            METHOD("currentDirectoryPath", get_directory),
            {0},
        },
    .class_methods = (const struct method[]){METHOD("defaultManager", get_default_manager), {0}},
};

FRAMEWORK(files, .level = LEVEL_FOUNDATION, .classes = CLASSES(&file_manager_class),
          .categories = CATEGORIES(&data_files, &string_files));
