#include "shading/library.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "dispatch/data_object.h"
#include "runtime/autorelease.h"
#include "shading/compile_options.h"

#define DEFAULT_FILE "default.metallib"

struct library {
    struct state state;
    struct shader_library *compiled;
};

/* Programs try sources and files that may fail, so with an NSError to tell of it that is no
 * refusal. */
static struct library *wrap(struct call call, struct device *device,
                            struct shader_library *compiled, const struct shader_error *cause,
                            struct error **error)
{
    if (!compiled) {
        if (!error || cause->fault == SHADER_UNSUPPORTED || cause->fault == SHADER_SYSTEM)
            report_error(call, cause);
        return_error(call, cause, error);
        return NULL;
    }
    struct library *library = state_new(call, &library_class, device, NULL);
    if (library)
        library->compiled = compiled;
    else
        loaded_engine()->free_library(compiled);
    return library;
}

/* After a refusal, which has said more. */
static struct library *reject(struct call call, struct error **error)
{
    return_error(call,
                 &(struct shader_error){SHADER_INVALID, "an argument is not valid; see stderr"},
                 error);
    return NULL;
}

static struct library *new_with_source(struct device *self, SELECTOR, const struct string *text,
                                       const struct compile_options *options, struct error **error)
{
    struct shader_source source = {0};
    struct shader_error cause;
    struct library *library;
    if (require_class(THIS_METHOD, text, &string_class, "the source") &&
        apply_options(THIS_METHOD, options, &source)) {
        const struct shader_engine *engine = load_engine(&cause);
        source.text = string_text(text);
        library = wrap(THIS_METHOD, self, engine ? engine->compile(&source, &cause) : NULL, &cause,
                       error);
    } else {
        library = reject(THIS_METHOD, error);
    }
    free_flags(&source);
    return library;
}

static struct library *open_path(struct call call, struct device *device, const char *path,
                                 struct error **error)
{
    struct shader_error cause;
    const struct shader_engine *engine = load_engine(&cause);
    return wrap(call, device, engine ? engine->open_path(path, &cause) : NULL, &cause, error);
}

static struct library *new_with_file(struct device *self, SELECTOR, const struct string *path,
                                     struct error **error)
{
    return require_class(THIS_METHOD, path, &string_class, "the path")
               ? open_path(THIS_METHOD, self, string_text(path), error)
               : reject(THIS_METHOD, error);
}

/* The text of a property, or NULL with a refusal. */
static const char *ask_for_path(struct call call, id object, const char *property, const char *name)
{
    SEL selector = sel_registerName(property);
    const struct string *path =
        object && class_respondsToSelector(object_getClass(object), selector)
            ? ((struct string * (*)(id, SEL)) objc_msg_lookup(object, selector))(object, selector)
            : NULL;
    return REQUIRE(call, object_is(path, &string_class), "%s is %s, which has no %s", name,
                   public_class_name(object), property)
               ? string_text(path)
               : NULL;
}

static struct library *new_with_url(struct device *self, SELECTOR, id url, struct error **error)
{
    const char *path = ask_for_path(THIS_METHOD, url, "path", "the URL");
    return path ? open_path(THIS_METHOD, self, path, error) : reject(THIS_METHOD, error);
}

static struct library *new_with_bundle(struct device *self, SELECTOR, id bundle,
                                       struct error **error)
{
    const char *folder = ask_for_path(THIS_METHOD, bundle, "resourcePath", "the bundle");
    char path[PATH_MAX + sizeof("/" DEFAULT_FILE)];
    if (!folder)
        return reject(THIS_METHOD, error);
    snprintf(path, sizeof(path), "%s/" DEFAULT_FILE, folder);
    return open_path(THIS_METHOD, self, path, error);
}

/* Beside the program, or where an application bundle has its resources. */
static struct library *new_default(struct device *self, SELECTOR)
{
    static const char *const places[] = {"/" DEFAULT_FILE, "/../Resources/" DEFAULT_FILE};
    char folder[PATH_MAX] = "", path[2 * PATH_MAX];
    if (readlink("/proc/self/exe", folder, sizeof(folder) - 1) > 0)
        *strrchr(folder, '/') = '\0';
    for (size_t i = 0; i < sizeof(places) / sizeof(*places); i++) {
        snprintf(path, sizeof(path), "%s%s", folder, places[i]);
        if (access(path, F_OK) == 0)
            return open_path(THIS_METHOD, self, path, NULL);
    }
    report_failure(THIS_METHOD, "there is no " DEFAULT_FILE " in %s", folder);
    return NULL;
}

static struct library *new_with_data(struct device *self, SELECTOR, dispatch_data_t data,
                                     struct error **error)
{
    if (!require_class(THIS_METHOD, data, &dispatch_data_class, "the data"))
        return reject(THIS_METHOD, error);
    struct shader_error cause;
    const struct shader_engine *engine = load_engine(&cause);
    return wrap(THIS_METHOD, self,
                engine ? engine->open((struct shader_bytes){data->bytes, data->size}, &cause)
                       : NULL,
                &cause, error);
}

const struct category device_library_methods = {
    .target = &device_class,
    METHODS(METHOD("newLibraryWithSource:options:error:", new_with_source),
            METHOD("newLibraryWithFile:error:", new_with_file),
            METHOD("newLibraryWithURL:error:", new_with_url),
            METHOD("newLibraryWithData:error:", new_with_data),
            METHOD("newDefaultLibrary", new_default),
            METHOD("newDefaultLibraryWithBundle:error:", new_with_bundle)),
};

static struct function *find_function(struct call call, struct library *library,
                                      const struct string *name, struct error **error)
{
    if (!require_class(call, name, &string_class, "the name"))
        return NULL;
    for (size_t i = 0; i < library->compiled->function_count; i++) {
        if (strcmp(library->compiled->functions[i].name, string_text(name)) != 0)
            continue;
        struct function *function = state_new(call, &function_class, library->state.device, NULL);
        if (function) {
            function->library = object_retain(library);
            function->choice.function = &library->compiled->functions[i];
        }
        return function;
    }
    struct shader_error cause;
    set_error(&cause, SHADER_INVALID, "the library has no function named %s", string_text(name));
    if (error)
        *error =
            error_with(call, MTLLibraryErrorDomain, MTLLibraryErrorFunctionNotFound, cause.text);
    return NULL;
}

static struct function *new_function(struct library *self, SELECTOR, const struct string *name)
{
    return find_function(THIS_METHOD, self, name, NULL);
}

static struct function *new_specialized(struct library *self, SELECTOR, const struct string *name,
                                        const struct constant_values *values, struct error **error)
{
    if (!require_class(THIS_METHOD, values, &constant_values_class, "the constant values")) {
        reject(THIS_METHOD, error);
        return NULL;
    }
    struct function *function = find_function(THIS_METHOD, self, name, error);
    if (!function || !(function->constants = object_immutable_copy(values))) {
        object_release(function);
        return NULL;
    }
    function->choice.constants = function->constants->at;
    function->choice.constant_count = function->constants->count;
    return function;
}

static CFArrayRef get_function_names(struct library *self, SELECTOR)
{
    CFMutableArrayRef names = CFArrayCreateMutable(NULL, 0, &kCFTypeArrayCallBacks);
    for (size_t i = 0; names && i < self->compiled->function_count; i++) {
        struct string *name = string_new(THIS_METHOD, self->compiled->functions[i].name);
        if (name)
            CFArrayAppendValue(names, name);
        object_release(name);
    }
    return autorelease(names);
}

static void dealloc_library(struct library *self, SELECTOR)
{
    loaded_engine()->free_library(self->compiled);
    tracked_free(&self->state.tracked);
}

struct class_spec library_class = {
    .name = "HostMTLLibrary",
    .parent = &state_class,
    .size = sizeof(struct library),
    .protocols = {"MTLLibrary"},
    METHODS(METHOD("newFunctionWithName:", new_function),
            METHOD("newFunctionWithName:constantValues:error:", new_specialized),
            METHOD("functionNames", get_function_names), METHOD("dealloc", dealloc_library)),
};

GETTER(get_name, function, struct string *,
       autorelease(string_new(THIS_METHOD, self->choice.function->name)))
GETTER(get_type, function, MTLFunctionType, self->choice.function->stage)

static void dealloc_function(struct function *self, SELECTOR)
{
    object_release(self->constants);
    object_release(self->library);
    tracked_free(&self->state.tracked);
}

struct class_spec function_class = {
    .name = "HostMTLFunction",
    .parent = &state_class,
    .size = sizeof(struct function),
    .protocols = {"MTLFunction"},
    METHODS(METHOD("name", get_name), METHOD("functionType", get_type),
            METHOD("dealloc", dealloc_function)),
};
