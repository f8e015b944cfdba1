#include "shading/engine_link.h"

#include <Metal/Metal.h>
#include <dlfcn.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define ENGINE_FILE "libhostmetal_shaders.so.0"

static _Atomic(const struct shader_engine *) engine;

bool set_error(struct shader_error *error, enum shader_fault fault, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error->fault = fault;
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): it has just been started. */
    vsnprintf(error->text, sizeof(error->text), format, arguments);
    va_end(arguments);
    return false;
}

/* Threads that race here get the same library from the loader. It is never unloaded. */
const struct shader_engine *load_engine(struct shader_error *error)
{
    if (engine)
        return engine;
    Dl_info self = {.dli_fname = ""};
    char folder[PATH_MAX] = "", path[PATH_MAX + sizeof(ENGINE_FILE)];
    /* The loader's name for this library may be relative to a folder that the program has left. */
    dladdr(&engine, &self);
    void *own = dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
    if (own) {
        dlinfo(own, RTLD_DI_ORIGIN, folder);
        dlclose(own);
    }
    snprintf(path, sizeof(path), "%s%s" ENGINE_FILE, folder, *folder ? "/" : "");
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    const struct shader_engine *found = library ? dlsym(library, "hostmetal_shader_engine") : NULL;
    if (found)
        engine = found;
    else
        set_error(error, SHADER_UNSUPPORTED, "cannot load the shader engine: %s", dlerror());
    return found;
}

const struct shader_engine *loaded_engine(void)
{
    return engine;
}

void report_error(struct call call, const struct shader_error *error)
{
    (error->fault == SHADER_SYSTEM ? report_failure : refuse)(call, "%s", error->text);
}

void return_error(struct call call, const struct shader_error *error, struct error **result)
{
    static const MTLLibraryError codes[] = {
        [SHADER_INVALID] = MTLLibraryErrorCompileFailure,
        [SHADER_UNSUPPORTED] = MTLLibraryErrorUnsupported,
        [SHADER_NO_FILE] = MTLLibraryErrorFileNotFound,
        [SHADER_SYSTEM] = MTLLibraryErrorInternal,
    };
    if (result)
        *result =
            error_with(call, MTLLibraryErrorDomain, (NSInteger)codes[error->fault], error->text);
}
