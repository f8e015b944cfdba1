#include "compiler/module.h"

#include <dlfcn.h>
#include <link.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "compiler/cache.h"
#include "compiler/library.h"
#include "compiler/linking.h"

static bool get_object(const struct clang *clang, const struct purpose *purpose,
                       struct text *object, struct shader_error *error)
{
    const struct shader_function *function = purpose->choice.function;
    struct text text = {0};
    text_printf(&text, "function %s %s %zu\n", clang->identity.digits,
                function->unit->digest.digits, function->ordinal);
    for (const struct shader_unit *unit = function->library->first_unit; unit; unit = unit->next)
        text_add(&text, unit->digest.digits);
    add_definitions(purpose, &text);
    const struct digest key = digest_of(text_string(&text), text.size);
    bool is_done = text_check(&text, error);
    text_free(&text);
    if (!is_done || cache_find(&key, object))
        return is_done;
    is_done = build_object(clang, purpose, object, error);
    if (is_done)
        cache_store(&key, object);
    return is_done;
}

/* The loader knows a library by its path, and descriptors are used again. So each path spells a
 * serial number, in steps that lead nowhere. */
static void name_descriptor(int descriptor, char path[256])
{
    static atomic_ullong next_serial;
    char process[16] = "self";
    const ssize_t size = readlink("/proc/self", process, sizeof(process) - 1);
    if (size > 0)
        process[size] = '\0';
    char *end = path + sprintf(path, "/proc/%s/fd/", process);
    for (unsigned long long serial = next_serial++; serial; serial /= 2)
        end = stpcpy(end, serial % 2 ? "./" : "/");
    sprintf(end, "%d", descriptor);
}

static bool explain_load_failure(const char *function, struct shader_error *error)
{
    const char *message = dlerror(), *constant = strstr(message, MISSING_CONSTANT),
               *symbol = strstr(message, "undefined symbol: ");
    if (constant)
        return fail(error, SHADER_INVALID,
                    "%s uses the function constant %s, which has no value: give it one with "
                    "newFunctionWithName:constantValues:error:",
                    function, constant + strlen(MISSING_CONSTANT));
    return fail(error, symbol ? SHADER_INVALID : SHADER_SYSTEM, "cannot load %s: %s", function,
                symbol ? symbol : message);
}

/* Threadgroup variables are thread-local. */
static size_t thread_local_bytes(const struct text *object)
{
    const ElfW(Ehdr) *header = (const ElfW(Ehdr) *)object->at;
    const ElfW(Phdr) *segments = (const ElfW(Phdr) *)(object->at + header->e_phoff);
    for (size_t i = 0; i < header->e_phnum; i++) {
        if (segments[i].p_type == PT_TLS)
            return segments[i].p_memsz;
    }
    return 0;
}

/* What is loaded is a private copy of bytes that have been checked. */
static bool open_object(struct module *module, const struct text *object, bool keeps_file,
                        const char *function, struct shader_error *error)
{
    const int descriptor = memfd_create("shader", MFD_CLOEXEC);
    char path[256];
    if (descriptor < 0 || !write_fully(descriptor, object->at, object->size)) {
        fail_errno(error, "store the compiled shader");
    } else {
        name_descriptor(descriptor, path);
        if (!(module->handle = dlopen(path, RTLD_NOW | RTLD_LOCAL)))
            explain_load_failure(function, error);
    }
    module->descriptor = module->handle && keeps_file ? descriptor : -1;
    if (descriptor >= 0 && module->descriptor < 0)
        close(descriptor);
    return module->handle != NULL;
}

bool module_load(struct module *module, const struct purpose *purpose,
                 const struct hm_host_calls *host, const struct hm_lane_calls *lanes,
                 struct shader_error *error)
{
    *module = (struct module){0};
    const char *name = purpose->choice.function->name;
    struct clang clang;
    struct text object = {0};
    const bool is_open = clang_find(&clang, error) && get_object(&clang, purpose, &object, error) &&
                         open_object(module, &object, clang.checks_addresses, name, error);
    if (is_open) {
        const struct hm_host_calls **host_slot = dlsym(module->handle, "hm_host");
        const struct hm_lane_calls **lanes_slot = dlsym(module->handle, "hm_lanes");
        if (host_slot)
            *host_slot = host;
        if (lanes_slot)
            *lanes_slot = lanes;
        module->uses_lanes = lanes_slot != NULL;
        module->describe = (hm_describe_function *)dlsym(module->handle, "hm_describe");
        module->run = (hm_run_function *)dlsym(module->handle, "hm_run");
        module->run_span = (hm_span_function *)dlsym(module->handle, "hm_run_span");
        module->threadgroup_bytes = thread_local_bytes(&object);
    }
    text_free(&object);
    if (is_open &&
        CHECK(error, module->run || module->run_span, "%s was compiled to nothing", name))
        return true;
    module_unload(module);
    return false;
}

void module_unload(struct module *module)
{
    if (module->handle) {
        dlclose(module->handle);
        if (module->descriptor >= 0)
            close(module->descriptor);
    }
    *module = (struct module){0};
}
