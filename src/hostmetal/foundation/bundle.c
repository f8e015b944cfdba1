/* NSBundle: a folder of resources. */
#include <dlfcn.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "foundation/path.h"
#include "foundation/url.h"
#include "runtime/autorelease.h"
#include "runtime/framework.h"

struct bundle {
    struct object object;
    struct string *path, *resources;
    struct string *executable; /* May be NULL. */
};

static struct class_spec bundle_class;

static bool exists(const struct string *path, bool as_folder)
{
    struct stat status;
    return path && stat(string_text(path), &status) == 0 && (!as_folder || S_ISDIR(status.st_mode));
}

static struct bundle *bundle_with(struct call call, struct string *path)
{
    struct bundle *bundle = exists(path, true) ? object_new(call, &bundle_class) : NULL;
    if (bundle) {
        struct string *inner = path_join(call, string_text(path), "Contents/Resources");
        bundle->path = object_immutable_copy(path);
        bundle->resources = object_retain(exists(inner, true) ? inner : bundle->path);
    }
    return autorelease(bundle);
}

static struct bundle *bundle_around(struct call call, const char *file)
{
    static const char inside_application[] = ".app/Contents/MacOS";
    char *real = realpath(file, NULL);
    if (!real) {
        report_errno(call, "find the program's file");
        return NULL;
    }
    struct string *folder = path_parent(call, real);
    const char *inside = folder ? strstr(string_text(folder), inside_application) : NULL;
    if (inside && !inside[strlen(inside_application)])
        folder = string_with_bytes(call, real, (size_t)(inside - string_text(folder)) + 4);
    struct bundle *bundle = bundle_with(call, folder);
    if (bundle)
        bundle->executable = string_new(call, real);
    free(real);
    return bundle;
}

static struct bundle *get_main(Class self, SELECTOR)
{
    static void *_Atomic kept;
    return kept ? kept
                : keep_first(&kept, object_retain(bundle_around(THIS_METHOD, "/proc/self/exe")));
}

static struct bundle *with_path(Class self, SELECTOR, struct string *path)
{
    return require_text(THIS_METHOD, path, "the path") ? bundle_with(THIS_METHOD, path) : NULL;
}

/* The folder of the library that has the class's methods. */
static struct bundle *for_class(Class self, SELECTOR, Class type)
{
    Dl_info image;
    struct link_map *map;
    if (type && type->methods && type->methods->count &&
        dladdr1((void *)type->methods->at[0].function, &image, (void **)&map, RTLD_DL_LINKMAP) &&
        *map->l_name)
        return bundle_around(THIS_METHOD, map->l_name);
    return get_main(self, selector);
}

static struct string *path_in_folder(struct bundle *self, SELECTOR, struct string *name,
                                     struct string *extension, struct string *folder)
{
    const char *stem = require_text(THIS_METHOD, name, "the name");
    const char *suffix = extension ? require_text(THIS_METHOD, extension, "the extension") : "";
    const char *inside = folder ? require_text(THIS_METHOD, folder, "the folder") : "";
    if (!stem || !suffix || !inside)
        return NULL;
    struct string *path = path_join(THIS_METHOD, string_text(self->resources), inside);
    path = path ? path_join(THIS_METHOD, string_text(path), stem) : NULL;
    path =
        path ? path_add_extension(THIS_METHOD, string_text(path), suffix + (*suffix == '.')) : NULL;
    return exists(path, false) ? path : NULL;
}

static struct string *path_for(struct bundle *self, SELECTOR, struct string *name,
                               struct string *extension)
{
    return path_in_folder(self, selector, name, extension, NULL);
}

static struct url *url_for(struct bundle *self, SELECTOR, struct string *name,
                           struct string *extension)
{
    return url_with_path(THIS_METHOD, path_for(self, selector, name, extension));
}

static void dealloc(struct bundle *self, SELECTOR)
{
    object_release(self->path);
    object_release(self->resources);
    object_release(self->executable);
    free(self);
}

GETTER(get_path, bundle, struct string *, lend(self->path))
GETTER(get_resources, bundle, struct string *, lend(self->resources))
GETTER(get_executable, bundle, struct string *, lend(self->executable))
GETTER(get_url, bundle, struct url *, url_with_path(THIS_METHOD, self->path))
GETTER(get_resource_url, bundle, struct url *, url_with_path(THIS_METHOD, self->resources))
GETTER(get_identifier, bundle, struct string *, NULL)

PUBLIC_CLASS(NSBundle);
static struct class_spec bundle_class = {
    .name = "NSBundle",
    .parent = &object_class,
    .size = sizeof(struct bundle),
    .methods =
        (const struct method[]){
            METHOD("init", refuse_plain_init),
            METHOD("bundlePath", get_path),
            METHOD("resourcePath", get_resources),
            METHOD("executablePath", get_executable),
            METHOD("bundleURL", get_url),
            METHOD("resourceURL", get_resource_url),
            METHOD("bundleIdentifier", get_identifier),
            METHOD("pathForResource:ofType:", path_for),
            METHOD("pathForResource:ofType:inDirectory:", path_in_folder),
            METHOD("URLForResource:withExtension:", url_for),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("mainBundle", get_main),
            METHOD("bundleWithPath:", with_path),
            METHOD("bundleForClass:", for_class),
            {0},
        },
};

FRAMEWORK(bundle, .level = LEVEL_FOUNDATION, .classes = CLASSES(&bundle_class));
